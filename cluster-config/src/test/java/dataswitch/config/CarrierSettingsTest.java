package dataswitch.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.read.SettingsReader;
import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CarrierSettingsTest {
    @TempDir
    Path folder;

    private SwitchSettings read(String settings) throws IOException, InvalidConfiguration {
        return SettingsReader.read(Files.writeString(
                folder.resolve("a.conf"), """
                dataswitch {
                  links.smsc { type = smpp, connect = "smsc.example", system-id = a, password = b
                    country-code = "+27" }
                  links.sky { type = directip, listen = "127.0.0.1" }
                  applications.a.gateways {
                    100 { service = sms, link = smsc, subscribers = ["083*", "+44 7700 900123", "1000-1999", MyBank] }
                    300 { service = sbd, link = sky, subscribers = "300234*" }
                  }
                  %s
                }""".formatted(settings.replace("G.", "applications.a.gateways."))));
    }

    @ParameterizedTest
    @CsvSource({
        "+27831234567, true",
        "0831234567, true",
        "0841234567, false",
        "00447700900123, true",
        "1500, true",
        "15000, false",
        "MyBank, true"
    })
    void numbersMatchHoweverEitherSideSpellsThem(String number, boolean matches) throws Exception {
        GatewaySettings gateway = read("").gateways().get(100);
        assertThat(gateway.subscribers().contains(gateway.transport().subscriber(Bytes.utf8(number))))
                .isEqualTo(matches);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            G.101 { service = sms, link = smsc, subscribers = "278*" }       | would take the same messages
            G.101 { service = sms, link = smsc, subscribers = "15*" }        | would take the same messages
            G.101 { service = sms, link = sky, subscribers = "*" }           | link sky does not carry sms
            G.301 { service = sbd, link = sky, subscribers = 30002345768 }   | an IMEI has 15 digits
            G.100.number = "Far too long a name"                             | cannot be the sender
            links.m { type = smtp, domain = "a.example", listen = "0.0.0.0" } | has no allow
            links.m { type = smtp, domain = "a@b", connect = "h" }           | it is not a domain
            links.m { type = directip, listen = "127.0.0.1:10800" }          | is taken by
            links.m { type = directip }                                      | has no listen
            links.sky.temporary-errors = [5]                                 | from -32768 to -1
            links.m { type = smtp, domain = a, connect = h, permanent-errors = 250 } | from 400 to 599
            links.m { type = smtp, domain = a, connect = h, postmaster = "b@c" } | needs listen and connect
            links.m { type = smtp, domain = a, connect = h, listen = "::1", postmaster = "b@a" } | own domain
            G.300.mail-from = "sbd.example"                                  | Write a mailbox
            links.smsc { tls = on, ca-file = a.conf }                        | holds no certificate
            links.smsc.tlvs = [{ tag = 0x1400, text = a, hex = 61 }]         | must have one value
            links.smsc.tlvs = [{ tag = 0x1400, hex = 123 }]                  | bytes in hex
            links.smsc.tlvs = [{ tag = 0x0424, text = a }]                   | sets this TLV itself
            links.smsc { failed-states = sent, interim-states = SENT }       | SENT is in two lists
            links.smsc.receiver-port = 2776                                  | it needs bind = pair
            links.smsc.validity = 31d                                        | over 30 days
            links.smsc { country-code = null, destination-format = national } | needs a country-code
            links.smsc.bind = receiver, applications.a.routes = [{ from = "* 300", to = "1500 100" }] | another bind
            links.m { type = gsm-modem, device = x, pin = 12 }               | not 4 to 8 digits
            applications.a.routes = [{ from = "* 100", to = "300234010000010 300" }] | can send
            """)
    void anInvalidSettingGetsAnErrorThatNamesTheCause(String settings, String fault) {
        assertThatThrownBy(() -> read(settings))
                .isInstanceOf(InvalidConfiguration.class)
                .hasMessageContaining(fault);
    }
}
