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
import org.junit.jupiter.params.provider.ValueSource;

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
    @ValueSource(
            strings = {
                "device = x, dialect = etsi",
                "connect = \"127.0.0.1:4176\", issi = 1, pass-number = 1",
                "connect = localhost, system-id = a, password = b",
                "connect = localhost, listen = localhost",
                "connect = localhost, listen = localhost, domain = a.example"
            })
    void aLinkWithoutATypeGetsNoErrorsAboutItsOtherKeys(String keys, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("a.conf"), "dataswitch { applications.a {}, links.x { " + keys + " } }");

        assertThatThrownBy(() -> SettingsReader.read(file))
                .hasMessage(file + ":1: x has no type. Add it, as in type = pei.");
    }
}
