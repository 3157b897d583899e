package dataswitch.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import dataswitch.config.read.SettingsReader;
import dataswitch.config.transport.sms.SmppSettings;
import dataswitch.config.transport.tetra.SdrSettings;
import dataswitch.protocol.tetra.SdrFrame;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every part of a secret in these tests contains "zq" or 7391. A ~ stands for the end of a line. */
class SecretsTest {
    @TempDir
    Path folder;

    /** The settings start on line 2. */
    private SwitchSettings read(String settings) throws IOException, InvalidConfiguration {
        String text = settings.replace("SMPP", "links.a { type = smpp, connect = localhost, system-id = a,")
                .replace("SMTP", "links.a { type = smtp, domain = a.example, listen = localhost,")
                .replace("SDR", "links.a { type = sdr, connect = \"127.0.0.1:4176\", issi = 1,")
                .replace("MODEM", "links.a { type = gsm-modem, device = x,")
                .replace('~', '\n');
        return SettingsReader.read(
                Files.writeString(folder.resolve("a.conf"), "dataswitch { applications.a {}\n" + text + "\n}"));
    }

    private void assertFault(String settings, int line, String words) {
        assertThatThrownBy(() -> read(settings)).isInstanceOfSatisfying(InvalidConfiguration.class, refusal -> {
            assertThat(refusal.getMessage().replace(folder.toString(), ""))
                    .doesNotContainIgnoringCase("zq")
                    .doesNotContain("7391");
            assertThat(refusal.errors()).anySatisfy(error -> {
                assertThat(error.origin())
                        .isEqualTo(new SourceLocation(folder.resolve("a.conf").toString(), line));
                assertThat(error.problem()).contains(words);
                assertThat(error.cure()).isNotBlank();
            });
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SMPP password = zq1:zq2 }                          | 2 | followed by something other than a comma
            SMPP password = zq1 zq2=zq3 }                      | 2 | followed by something other than a comma
            SMPP password = zq1@zq2 }                          | 2 | stands outside quotes
            SMPP password = zq1$zq2 }                          | 2 | stands outside quotes
            SMPP password = zq1#zq2 }                          | 3 | the file ends inside a block
            SMPP password = zq1{zq2 }                          | 2 | has no = after it
            SMPP password = zq1{zq2=zq3} }                     | 2 | joined to a block or a list
            SMPP password = zq1[zq2] }                         | 2 | joined to a block or a list
            SMPP password = zq1,zq2 }                          | 2 | has no = after it
            SMPP password = zq1,zq2..zq3=1 }                   | 2 | is malformed
            SMPP password = zq1${zq2..zq3} }                   | 2 | is malformed
            SMPP password = :zq1 }                             | 2 | a value is missing
            SMPP password zq1 }                                | 2 | has no = after it
            SMPP password "zq1"~window = 1 }                   | 3 | has no = after it
            SMPP password = "zq1 }                             | 2 | a quote is not closed
            SMPP password = "zq1"zq2" }                        | 2 | a quote is not closed
            SMPP password = "zq1\\uzq23" }                     | 2 | starts no escape
            links.b = { password = "zq1" } x                   | 2 | joined to a block or a list
            SDR pass-number 7391 }                             | 2 | has no = after it
            store.url = jdbc:postgresql://h/d?password=zq1     | 2 | followed by something other than a comma
            admin.tokens.ops.token zq1~data-dir = x            | 3 | has no = after it
            """)
    void aSyntaxErrorQuotesNothing(String settings, int line, String words) {
        assertFault(settings, line, words);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SMPP password = zq1${zq2}zq3 }",
                "SMPP password = zq1 ${ZQ2} }",
                "SMPP password = ${ZQ1}zq2 }",
                "SMPP password = ${zq1} }",
                "SMTP users { ann = ${zq1} } }",
                "store { url = ${zq1} }",
                "admin.tokens.ops { token = ${zq1} }",
                "}, mine = zq1${ZQ2}, dataswitch { store.password = ${mine}"
            })
    void aSubstitutionInsideASecretIsNotNamed(String settings) {
        assertFault(settings, 2, "a ${...} has no value");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SMPP password = zq1,zq2=zq3 }                      | run on into other settings
            SMPP password = zq1,zq2=1,zq2=2 }                  | run on into other settings
            SMPP password = zq1,window=zq2 }                   | run on into other settings
            SMPP password = zq1}, links.zq2{zq3=1 }            | run on into other settings
            SMPP password = zq1, zq2 = zq3 }                   | unknown key in a
            store.password = zq1, zq2 = zq3                    | unknown key in dataswitch
            SMPP password zq1:zq2 }                            | has no = after it
            SMPP password zq1:1, password zq1:2 }              | has no = after it
            SMPP pasword zq1:zq2 }                             | unknown key in a
            SMPP passwordzq1zq2:zq3 }                          | unknown key in a
            SMTP users { ann zq1:{} } }                        | has no = after it
            store { url = "jdbc:postgresql:d", password = zq1,zq2:zq3 } | run on into other settings
            admin.tokens.ops { token = zq1,zq2=1,zq2=2 }       | run on into other settings
            SMPP passwordzq=1 }                                | unknown key in a
            SMPP Passwordzq1=zq2 }                             | unknown key in a
            SMPP paswordzq1:zq2 }                              | unknown key in a
            SMPP pwd zq1:zq2 }                                 | unknown key in a
            SMPP "password = zq1" = x }                        | unknown key in a
            SMPP password = zq1, zq2 = 1, zq2 = 2 }            | a key is given twice
            admin.tokens { ops token zq1=zq2 }                 | has no = after it
            admin.tokens { ops.token = zq1, zq2 = zq3 }        | run on into other settings
            applications.a.mlp-clients { password.zq1 = zq2 }  | unknown key in password
            SMPP bind = pair password zq1 }                    | part of another value
            SMPP bind = "pair, password = zq1" }               | part of another value
            """)
    void aKeyOrValueMadeFromPartOfASecretIsNotQuoted(String settings, String words) {
        assertFault(settings, 2, words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SDR pass-number = 73917391739 }                    | not a number of 32 bits
            SDR pass-number = 7391zq }                         | not a number of 32 bits
            MODEM pin = 739173917 }                            | not 4 to 8 digits
            MODEM pin = [ 7391 ] }                             | must be a single value
            MODEM startup = "+CPIN 7391" }                     | not one AT command
            SMPP password = "zq1é" }                           | characters of ASCII
            SMPP password = “zq1” }                            | typographic quotes
            SMPP password = zq1, password = zq2 }              | password is given twice
            store.url = "postgres://ann:zq1@h/d"               | does not start with jdbc:postgresql:
            links.a { type = directip, connect = "ann:zq1@h" } | "(secret)@h" is not valid
            applications.a.mlp-clients.b { password = "zq1", push-to = "http://ann:zq2 zq3@h/" } | //(secret)@h/
            """)
    void anInvalidSecretIsNotQuoted(String settings, String words) {
        assertFault(settings, 2, words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SMPP password = ${NO_SUCH_VARIABLE} }              | ${NO_SUCH_VARIABLE} has no value
            store.url = "jdbc:postgresql://"${NO_HOST}"/d"     | ${NO_HOST} has no value
            links.a = ${nothing} { password = zq1 }            | ${nothing} has no value
            SMPP password = zq1, widnow = 1 }                  | unknown key "widnow"
            SMPP password = "zq1", colour = red }              | unknown key "colour"
            SMPP colour = red~password = zq1 }                 | unknown key "colour"
            SMPP password = zq1, window = many }               | window "many" is not valid
            SMPP password = "zq1,zq2",window=many }            | window "many" is not valid
            """)
    void whatCannotBeSecretIsStillNamed(String settings, String words) {
        assertFault(settings, 2, words);
    }

    @Test
    void anIncludedFileKeepsItsSecretsToo() throws IOException {
        Files.writeString(folder.resolve("users.conf"), "ann = ${zq1}");
        assertThatThrownBy(() -> read("SMTP users { include \"users.conf\" } }"))
                .hasMessageContaining("users.conf:1: a ${...} has no value");
    }

    @Test
    void aValidLineThatLooksLikeAMistakeIsReadAsWritten() throws Exception {
        SmppSettings link =
                (SmppSettings) read("SMPP password=zq1,window=3}").links().get(0);
        assertThat(link.login().password().reveal()).isEqualTo("zq1");
        assertThat(link.window()).isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SMPP password = zq1 }",
                "SMTP users.ann = zq1, connect = localhost, user = bob, password = zq2 }",
                "SDR pass-number = 7391 }",
                "MODEM pin = \"7391\", startup = \"AT+CPIN=7391\" }",
                "links.a { type = pei, device = x, startup = \"AT+CPIN=7391\" }",
                "store { url = \"jdbc:postgresql://h/d?password=zq1\", password = zq2 }",
                "applications.a.mlp-clients.b.password = zq1"
            })
    void settingsPrintWithoutTheirSecrets(String written) throws Exception {
        SwitchSettings settings = read(written);
        String printed = settings.links() + " " + settings.node().store() + " " + settings.locations();
        assertThat(printed.replace(folder.toString(), "")).doesNotContain("zq", "7391");
    }

    @Test
    void theRoutersFramesPrintWithoutThePassNumber() throws Exception {
        SdrSettings link =
                (SdrSettings) read("SDR pass-number = 7391 }").links().get(0);
        assertThat(link.registration() + " " + new SdrFrame.Registered(7391, 1, 0))
                .doesNotContain("7391");
    }
}
