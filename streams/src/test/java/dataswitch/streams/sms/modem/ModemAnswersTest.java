package dataswitch.streams.sms.modem;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.config.transport.ErrorClasses;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModemAnswersTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            +CME ERROR: 30                                   | 30                  | true
            +CMS ERROR: 30                                   | 30                  | false
            +CME ERROR: 42                                   | 42                  | false
            +CMS ERROR:42                                    | 42                  | true
            +CMS ERROR: 332                                  | 332                 | true
            +CMS ERROR: 500                                  | 500                 | false
            +CME ERROR: no network service                   | 30                  | true
            +CMS ERROR: No network service                   | 331                 | true
            +CMS ERROR: (U)SIM busy                          | 314                 | true
            +CME ERROR: Congestion                           | 42                  | true
            +CME ERROR: network not allowed - emergency only | 32                  | true
            +CMS ERROR: Call barred                          | Call barred         | false
            +CMS ERROR: 99999999999                          | 99999999999         | false
            COMMAND NOT SUPPORT                              | COMMAND NOT SUPPORT | false
            """)
    void anErrorIsClassedByItsFamilyAndItsNumberOrWords(String line, String status, boolean isTemporary) {
        ModemError error = ModemError.parse(line).orElseThrow();
        assertThat(error.status()).isEqualTo(status);
        assertThat(error.isTemporary(new ErrorClasses(Set.of(), Set.of()))).isEqualTo(isTemporary);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            (0-2),(0-3),(0,2),(0-2),(0,1)     | true  | 2,1,0,2,0
            (0,1,2,3),(0,1),(0,2,3),(0,2),(1) | true  | 2,1,0,2,1
            (0, 1), (0 - 1), 2, (0,1), 1      | true  | 1,1,2,1,1
            (3),(1),(),(),()                  | true  | 3,1,0,2,0
            (1,2),(0,1)                       | true  | 2,1
            (2),(0,2),(0),(1),(0)             | true  | 2,0,0,1,0
            (0),(0-2),(0),(0,1),(0)           | true  | 0,1,0,0,0
            (0-2),(0-3),(0,2),(0-2),(0,1)     | false | 2,2,0,1,0
            """)
    void theBestOfferedIndicationsComeFirst(String offers, boolean hasMemory, String values) {
        assertThat(Indications.candidates(Offers.parse(offers), hasMemory)
                        .get(0)
                        .command())
                .isEqualTo("AT+CNMI=" + values);
    }

    @ParameterizedTest
    @CsvSource({"23, 00", "23, 07917238010010F5", "31, 07917238010010F5", "23, ''"})
    void aPduIsReadWithOrWithoutItsCentre(int length, String centre) {
        String pdu = centre + "040B917238214365F700006230100151000004D4F29C0E";
        assertThat(ModemPdu.read("+CMT: ," + length, pdu).sender()).isEqualTo("+27831234567");
    }
}
