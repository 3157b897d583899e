package dataswitch.config.directory;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.config.Directory;
import dataswitch.protocol.Imei;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TetraAddress;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SpreadsheetTest {
    private static final String CLEAN = """
            subscriber,name,groups,application,cell
            7001,Patrol Süd,patrol night,fleet,harbour
            300234010000010,Buoy 7,,,
            """;
    private static final List<Directory.Entry> ENTRIES = List.of(
            new Directory.Entry(
                    TetraAddress.of(7001),
                    "Patrol Süd",
                    List.of("patrol", "night"),
                    Optional.of("fleet"),
                    Optional.of("harbour")),
            entry(new Imei("300234010000010"), "Buoy 7"));

    @TempDir
    Path folder;

    private static Directory.Entry entry(Subscriber subscriber, String name, String... groups) {
        return new Directory.Entry(subscriber, name, List.of(groups), Optional.empty(), Optional.empty());
    }

    private DirectoryFixture fixture() {
        return DirectoryFixture.in(folder);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,false", "UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false", "windows-1252,false"})
    void everyEncodingThatExcelSavesReadsTheSame(Charset charset, boolean marked) throws Exception {
        byte[] saved = ((marked ? "\uFEFF" : "") + CLEAN.replace("\n", "\r\n")).getBytes(charset);
        assertThat(fixture().read(saved).directory().entries()).isEqualTo(ENTRIES);
    }

    static Stream<String> layouts() {
        return Stream.of(
                CLEAN.replace(',', ';'),
                CLEAN.replace(',', '\t'),
                CLEAN.replace(",", " ,\u00A0"),
                "sep=;\n" + CLEAN.replace(',', ';'),
                "sep=~\n" + CLEAN.replace(',', '~'),
                "Fleet list, December; all depots\n\n" + CLEAN,
                "Subscribers,,,,\n" + CLEAN,
                CLEAN.replace("\n", "\n,,,,\n\n"),
                CLEAN.replace("\n", ",remark\n"),
                CLEAN + CLEAN,
                CLEAN.replace(",,,", ""),
                CLEAN.replace("subscriber,name,groups", "ADDRESS,Call Sign,Group(s)"),
                CLEAN.replace("fleet,harbour", "Fleet,HARBOUR"),
                CLEAN.replace("patrol night", "\"@Patrol, NIGHT;patrol\""),
                CLEAN.replace("patrol night", "patrol / night|"),
                CLEAN.replace("Patrol Süd", "\"Patrol\r\n Su\u0308d\u001B[0m\u0007\u202E\""));
    }

    @ParameterizedTest
    @MethodSource("layouts")
    void everyLayoutReadsTheSame(String csv) throws Exception {
        assertThat(fixture().entries(csv)).isEqualTo(ENTRIES);
    }

    @ParameterizedTest
    @CsvSource({"windows-1250,Łódź 1", "windows-1251,Патруль 1", "windows-1253,Περιπολία 1", "IBM850,Wärter 1"})
    void anotherCodePageIsRefusedUntilItIsNamed(Charset charset, String name) throws Exception {
        String csv = "issi;name\n7001;" + name;
        assertThat(fixture().faults(csv.getBytes(charset)))
                .singleElement()
                .asString()
                .contains("fleet.csv:2", "charset =");
        DirectoryFixture named = fixture().with("= \"fleet.csv\"", "{ file = fleet.csv, charset = " + charset + " }");
        List<Directory.Entry> expected = List.of(entry(TetraAddress.of(7001), name));
        assertThat(named.read(csv.getBytes(charset)).directory().entries()).isEqualTo(expected);
        assertThat(named.entries(csv)).as("saved again as UTF-8").isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            subscriber | ="7034"             | sds   | 7034
            subscriber | '7034               | sds   | 7034
            subscriber | 7034.0              | sds   | 7034
            subscriber | 7034,00             | sds   | 7034
            subscriber | 7,034.00            | sds   | 7034
            subscriber | 7.034               | sds   | 7034
            subscriber | 7\u00A0034          | sds   | 7034
            subscriber | 300,234,010,000,010 | sbd   | 300234010000010
            subscriber | 27831234567         | sms   | 27831234567
            subscriber | 831234567           | sms   | 27831234567
            subscriber | (083) 123-4567      | sms   | 27831234567
            subscriber | +27 (0)83 123 4567  | sms   | 27831234567
            subscriber | 447700900123        | sms   | 447700900123
            subscriber | 192.168.100.200     | udp   | 192.168.100.200
            subscriber | Gate@Depot.example  | email | gate@depot.example
            MSISDN     | 7034                | sms   | 7034
            TSI        | 300234010000010     | sds   | 300234010000010
            IMEI       | 35-209900-176148-1  | sbd   | 352099001761481
            """)
    void aSubscriberIsReadThroughItsFormatting(String heading, String written, String service, String address)
            throws Exception {
        Subscriber read = fixture()
                .entries(heading + ";name\n" + written + ";Unit 1")
                .get(0)
                .subscriber();
        assertThat(Service.of(read)).hasToString(service);
        assertThat(read).hasToString(address);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            3.00234E+14;Buoy 7      | scientific notation, which loses digits. Format the column as Text
            3,00234E+14;Buoy 7;sms  | scientific notation
            300234000000000         | was rounded by the spreadsheet
            12345678901234;;sbd     | is not an IMEI
            352099001761481         | could be a TETRA address or a telephone number or an IMEI. Add a service
            821234567               | has lost its leading 0 or its +. Format the column as Text, and write +27821234567
            7034.5                  | is not a subscriber
            7000-7999               | is not a subscriber
            10.100.200.300          | is not an IP address
            ;Patrol 12              | the subscriber is missing
            7002;;pager             | there is no service "pager"
            7002;;;flet             | there is no application "flet". Did you mean "fleet"?
            7002;;;;harbor          | there is no cell "harbor". Did you mean "harbour"?
            7002;;;;;a.b            | group "a.b" has a dot
            7002;;;;;;extra         | more fields than headings
            127.0.0.2;;;;hill       | is not a TETRA radio
            7001;Patrol 13          | 7001 is also in row 3, as "Patrol 12"
            7001;;;water;hill       | 7001 is also in row 3, with cell harbour
            7002;"Patrol 13         | opens with a quote
            """)
    void aFaultNamesTheRowThatTheSpreadsheetShows(String row, String words) throws Exception {
        String above =
                "sep=;\nFleet\nsubscriber;name;service;application;cell;groups\n7001;\"Patrol\n12\";;;harbour\n\n";
        assertThat(fixture().onlyFault(above + row))
                .startsWith("fleet.csv:5: row 5: ")
                .contains(words);
    }

    @Test
    void errorsInRowsAndSettingsShowInOneRunWithoutFollowOnErrors() throws Exception {
        assertThat(fixture()
                        .with("300234*", "@buoys")
                        .with("handler", "handlr")
                        .withRoute("@buoys 300", "127.0.0.2 6400")
                        .faults("imei,groups,cell\n3.00234E+14,buoys,\n1,buoys,moon"))
                .map(fault -> fault.substring(0, fault.indexOf(": ")))
                .containsExactly("fleet.csv:2", "fleet.csv:3", "fleet.csv:3", "switch.conf:13");
    }

    @Test
    void anUnusableFileGetsAnErrorThatNamesTheCause() throws Exception {
        DirectoryFixture grouped = fixture().with("300234*", "@buoys");
        assertThat(grouped.onlyFault("PK\3\4\0\0")).contains("this is a workbook", "CSV UTF-8");
        assertThat(grouped.onlyFault("")).contains("the file is empty");
        assertThat(grouped.onlyFault("7001,Patrol 12")).contains("no row names a column of subscribers");
        assertThat(grouped.onlyFault("issi,group,group\n1,a,b")).contains("two columns");
        assertThat(grouped.with("fleet.csv", "other.csv").onlyFault("")).startsWith("other.csv: no such file");
    }

    @Test
    void theGatewaysOfTheRowsApplicationDecideWhatANumberIs() throws Exception {
        String csv = "subscriber,groups,application\n352099001761481,buoys,fleet";
        assertThat(fixture().with("300234*", "@buoys").entries(csv).get(0).subscriber())
                .isEqualTo(new Imei("352099001761481"));
        assertThat(fixture().onlyFault("subscriber,application\n300234010000010,water"))
                .contains("could be");
    }

    @Test
    void aTelephonePrefixDoesNotTurnARadioIntoATelephone() throws Exception {
        DirectoryFixture grouped = fixture().with("1-999999", "@patrol");
        assertThat(grouped.entries("subscriber,groups\n27831,patrol"))
                .containsExactly(entry(TetraAddress.of(27831), "", "patrol"));
        assertThat(grouped.onlyFault("subscriber,groups\n2783001,patrol"))
                .contains("could be a TETRA address or a telephone number");
    }

    @Test
    void eachAddressColumnMakesAnEntryAndRowsAboutOneSubscriberMerge() throws Exception {
        assertThat(fixture().entries("ISSI,Phone,Address,Name,Group\n7001,0831234567,Dock 4,Tow 3,a\n7001,-,,,b"))
                .containsExactly(
                        entry(TetraAddress.of(7001), "Tow 3", "a", "b"),
                        entry(new Msisdn("27831234567"), "Tow 3", "a"));
    }

    @Test
    void anExportReadsBack() throws Exception {
        assertThat(fixture().entries("""
                \uFEFFsubscriber,service,name,groups,application,cell
                '300234010000010,sbd,'=Buoy 7,'-a b,,
                '300234010000010,sds,'t Hoekje,,,
                '4512345678,sms,'+45 desk,,,
                40404,sms,'@night,,,
                Depot,sms,,,,
                """))
                .containsExactly(
                        entry(new Imei("300234010000010"), "=Buoy 7", "-a", "b"),
                        entry(new TetraAddress(300 << 14 | 2340, 10000010), "'t Hoekje"),
                        entry(new Msisdn("4512345678"), "+45 desk"),
                        entry(new Msisdn("40404"), "@night"),
                        entry(new Msisdn("Depot"), ""));
    }

    @Test
    void faultsAndRowsAreBounded() throws Exception {
        assertThat(fixture().faults("imei\n" + "3E+14\n".repeat(1500)))
                .hasSize(1001)
                .first()
                .asString()
                .contains("500 more faults");
        assertThat(fixture().onlyFault("issi\n" + "1\n".repeat(Sheet.MAX_ROWS + 1)))
                .contains("over 500,000 rows");
    }
}
