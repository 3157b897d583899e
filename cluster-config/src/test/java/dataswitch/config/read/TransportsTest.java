package dataswitch.config.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.config.transport.LinkType;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TransportsTest {
    @ParameterizedTest
    @EnumSource(Service.class)
    void everyServiceHasOneTransportWhoseExampleIsValid(Service service) {
        assertThat(Transports.ALL)
                .filteredOn(it -> it.services().contains(service))
                .hasSize(1);
        assertThat(service.pattern(Transports.of(service).patternSyntax().example()))
                .isNotNull();
    }

    @Test
    void noTwoLinkTypesHaveTheSameName() {
        assertThat(Transports.linkTypes()).map(LinkType::name).doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @CsvSource({"+27@depot.example, email", "a:b@depot.example, email", "+27:83, sms", "::1, udp", "1.200.300.400, udp"
    })
    void theFormOfATextImpliesOnlyOneKindOfAddress(String text, String service) {
        assertThat(Transports.addressRules())
                .filteredOn(rules -> rules.isImpliedBy(text))
                .map(rules -> rules.service().toString())
                .containsExactly(service);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            pei      | device = x, dialect = etsi
            sdr      | connect = "127.0.0.1:4176", issi = 1, pass-number = 1
            smpp     | connect = localhost, system-id = a, password = b
            directip | connect = localhost, listen = localhost
            smtp     | connect = localhost, listen = localhost, domain = a.example
            """)
    void aLinkWithoutATypeGetsNoErrorsAboutItsOtherKeys(String type, String keys, @TempDir Path folder)
            throws IOException {
        Path file = Files.writeString(
                folder.resolve("a.conf"), "dataswitch { applications.a {}, links.x { " + keys + " } }");
        assertThatThrownBy(() -> SettingsReader.read(file))
                .hasMessage(file + ":1: x has no type. Add it, as in type = " + type + ".");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            type = amqp, connect = localhost, queue = a | service = sms  | type cannot be "amqp"
            tpye = smpp, connect = localhost, queue = a | service = sms  | Did you mean "type"?
            type = gsm-modem, device = x                | service = mms  | service cannot be "mms"
            type = gsm-modem, device = x                | sevrice = sms  | Did you mean "service"?
            """)
    void aKindThatIsNotKnownIsOneError(String link, String service, String words, @TempDir Path folder)
            throws IOException {
        Path file = Files.writeString(
                folder.resolve("a.conf"),
                "dataswitch { links.x { %s }, applications.a.gateways.1 { %s, link = x, subscribers = \"+27*\" } }"
                        .formatted(link, service));
        assertThatThrownBy(() -> SettingsReader.read(file))
                .message()
                .hasLineCount(1)
                .contains(words);
    }
}
