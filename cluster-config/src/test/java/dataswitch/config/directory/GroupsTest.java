package dataswitch.config.directory;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.config.Directory;
import dataswitch.config.GatewaySettings;
import dataswitch.config.RouteSettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.location.CellSettings;
import dataswitch.config.location.FleetSettings;
import dataswitch.config.transport.sbd.DirectIpSettings;
import dataswitch.config.transport.tetra.SdsSettings;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Service;
import dataswitch.protocol.SubscriberPattern;
import dataswitch.protocol.SubscriberSet;
import dataswitch.protocol.TetraAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GroupsTest {
    private static final String CSV = """
            subscriber,name,groups,application,cell
            7001,Patrol 12,patrol,fleet,harbour
            7002,Patrol 14,patrol,,
            7003,Pump 1,patrol pumps,water,
            7004,Spare,patrol,,
            7004,Tow 3,recovery,fleet,
            +27831234567,Duty phone,patrol,,
            127.0.0.2,Desk 1,desks,,
            127.0.0.3,Desk 2,desks,,
            """;

    @TempDir
    Path folder;

    private DirectoryFixture fixture() {
        return DirectoryFixture.in(folder);
    }

    private static List<Integer> radiosIn(SubscriberSet set) {
        return IntStream.rangeClosed(7001, 7005)
                .filter(ssi -> set.contains(TetraAddress.of(ssi)))
                .boxed()
                .toList();
    }

    private static String fleetOf(int size) {
        return IntStream.rangeClosed(1, size)
                .mapToObj(ssi -> ssi + ",Unit " + ssi + ",all,harbour")
                .collect(joining("\n", "subscriber,name,groups,cell\n", "\n"));
    }

    @Test
    void anApplicationFindsItsOwnRowOrASharedOneAndNoOther() throws Exception {
        Directory directory = fixture().read(CSV).directory();
        assertThat(directory.find("fleet", TetraAddress.of(7004)).map(Directory.Entry::name))
                .contains("Tow 3");
        assertThat(directory.find("water", TetraAddress.of(7004)).map(Directory.Entry::name))
                .contains("Spare");
        assertThat(directory.find("fleet", TetraAddress.of(7003))).isEmpty();
    }

    @Test
    void aGatewayTakesTheMembersThatItsApplicationSees() throws Exception {
        GatewaySettings gateway = fixture()
                .with("\"1-999999\"", "\"@PATROL\", 7005")
                .read(CSV)
                .gateways()
                .get(10);
        assertThat(radiosIn(gateway.subscribers())).containsExactly(7001, 7002, 7005);
        assertThat(gateway.subscribers().contains(new Msisdn("27831234567"))).isFalse();
        assertThat(gateway.subscribersText()).containsExactly("@PATROL", "7005");
    }

    @Test
    void talkgroupsMayComeFromTheDirectory() throws Exception {
        GatewaySettings gateway = fixture()
                .with("\"1-999999\"]", "7004], groups = [\"@Patrol\", 7005]")
                .withRoute("* 6400", "7002 10")
                .read(CSV)
                .gateways()
                .get(10);
        assertThat(radiosIn(((SdsSettings) gateway.transport()).groups())).containsExactly(7001, 7002, 7005);
        assertThat(radiosIn(gateway.subscribers())).containsExactly(7001, 7002, 7004, 7005);
    }

    @Test
    void aLinkAllowsTheMembersThatBelongToNoApplication() throws Exception {
        SwitchSettings settings = fixture()
                .with("type = directip,", "type = directip, allow = [\"@desks\", \"127.0.0.9\"],")
                .read(CSV + "127.0.0.4,Desk 3,desks,fleet,\n");
        DirectIpSettings link = (DirectIpSettings)
                settings.gateways().get(300).transport().links().get(0);
        assertThat(link.listener().orElseThrow().allowed())
                .containsExactlyElementsOf(Stream.of("127.0.0.2", "127.0.0.3", "127.0.0.9")
                        .map(Service.TCP::pattern)
                        .toList());
        assertThat(settings.links()).contains(link);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            type = smtp   | allow = "@deks"             | switch.conf:7: the directory has no group @deks
            type = smtp   | allow = ["@desks", nobody]  | switch.conf:7: allow "nobody" is not valid
            handler = lip | groups = "@desks"           | switch.conf:13: group @desks has no member on sds
            handler = lip | groups = "@patrol", pi = x  | switch.conf:13: pi "x" is not valid
            """)
    void aFaultBesideAGroupInATransportsListIsReportedOnce(String place, String added, String fault) throws Exception {
        assertThat(fixture().with(place, place + ", " + added).onlyFault(CSV)).startsWith(fault);
    }

    @Test
    void aRouteLeadsFromEachMemberToEachMember() throws Exception {
        SwitchSettings settings =
                fixture().withRoute("@patrol 10", "@desks 6400").read(CSV);
        assertThat(settings.routes())
                .map(RouteSettings::senders)
                .containsExactly(Service.SDS.pattern("7001"), Service.SDS.pattern("7002"));
        assertThat(settings.routes()).allSatisfy(route -> {
            assertThat(route.sendersText()).isEqualTo("@patrol");
            assertThat(route.destinations()).hasToString("[127.0.0.2 6400, 127.0.0.3 6400]");
        });
        assertThat(settings.summary()).isEqualTo("5 gateways, 1 route, 4 links, 8 subscribers in the directory");
    }

    @Test
    void locationsTrackAGroup() throws Exception {
        FleetSettings fleet = fixture()
                .with(
                        "routes = []",
                        "locations { track = [{ radios = \"@patrol\", interval = 60s }], fast-radios = \"@recovery\" }")
                .read(CSV)
                .locations()
                .fleets()
                .get("fleet");
        assertThat(fleet.tracking().get(0).listed()).containsExactly(TetraAddress.of(7001), TetraAddress.of(7002));
        assertThat(radiosIn(fleet.fastRadios())).containsExactly(7004);
    }

    @Test
    void aRowsCellWinsOverARangeOrAGroupButNotOverASingleRadio() throws Exception {
        Map<String, CellSettings> cells = fixture()
                .with("site = \"-33.9, 18.4\"", "")
                .read(CSV)
                .locations()
                .cells();
        assertThat(radiosIn(cells.get("harbour").radios())).containsExactly(7001);
        assertThat(radiosIn(cells.get("hill").radios())).containsExactly(7002, 7003, 7004, 7005);
        cells = fixture().with("7000-7999", "@patrol").read(CSV).locations().cells();
        assertThat(radiosIn(cells.get("hill").radios())).containsExactly(7002, 7003, 7004);
        assertThat(fixture().with("7000-7999", "7001").onlyFault(CSV)).contains("which the directory puts in harbour");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            @patorl 10      | @desks 6400 | no group @patorl for fleet. Did you mean "@patrol"?
            @zzz 10         | @desks 6400 | The groups are: @desks, @patrol, @recovery.
            @pumps 10       | @desks 6400 | Its rows are for other applications
            @night shift 10 | @desks 6400 | write night-shift
            @desks 10       | @desks 6400 | group @desks has no member on sds
            * 6400          | @patrol 300 | group @patrol has no member on sbd
            * 6400          | @patrol 10  | member 7002: the destination is not among its gateway's subscribers
            @recovery 10    | @desks 6400 | the sender is not among the gateway's subscribers
            """)
    void aRouteWithAnUnusableGroupIsAnError(String from, String to, String words) throws Exception {
        assertThat(fixture().with("1-999999", "7001").withRoute(from, to).onlyFault(CSV))
                .startsWith("switch.conf:18: ")
                .contains(words);
    }

    @Test
    void aGroupNeedsADirectory() throws Exception {
        assertThat(fixture().withoutDirectory().with("1-999999", "@patrol").onlyFault(""))
                .contains("there is no directory");
    }

    @Test
    void otherTextsThatStartWithAnAtKeepTheirMeaning() throws Exception {
        GatewaySettings plain = fixture()
                .withoutDirectory()
                .with("083*", "@patrol")
                .read("")
                .gateways()
                .get(100);
        assertThat(plain.subscribers().contains(new Msisdn("@patrol"))).isTrue();
        GatewaySettings dotted =
                fixture().with("083*", "@depot.example").read(CSV).gateways().get(100);
        assertThat(dotted.subscribers().contains(new Msisdn("@depot.example"))).isTrue();
    }

    @Test
    void theFingerprintFollowsTheEntriesAndNotHowTheyWereSaved() throws Exception {
        String fingerprint = fixture().read(CSV).fingerprint();
        assertThat(fixture().read(CSV.replace(',', ';')).fingerprint()).isEqualTo(fingerprint);
        assertThat(fixture().read(CSV.replace("recovery", "patrol")).fingerprint())
                .isNotEqualTo(fingerprint);
    }

    @Test
    void withoutADirectoryTheFingerprintIsThatOfTheSettingsAlone() throws Exception {
        SwitchSettings settings = new DirectoryFixture(folder, "dataswitch.applications.fleet {}").read("");
        assertThat(settings.directory()).isSameAs(Directory.EMPTY);
        assertThat(settings.fingerprint())
                .isEqualTo(UUID.nameUUIDFromBytes("{fleet={}}".getBytes(UTF_8)).toString());
    }

    @Test
    void fanOutIsBounded() throws Exception {
        DirectoryFixture toAll = fixture().withRoute("* 6400", "@all 10");
        assertThat(toAll.read(fleetOf(1000)).routes().get(0).destinations()).hasSize(1000);
        assertThat(toAll.onlyFault(fleetOf(1001))).contains("1001 members", "at most 1000");
    }

    @Test
    @Timeout(60)
    void aLargeGroupBecomesExactRoutesThatShareTheirDestinations() throws Exception {
        List<RouteSettings> routes = fixture()
                .with("1-999999", "@all")
                .withRoute("@all 10", "127.0.0.2 6400")
                .read(fleetOf(150_000))
                .routes();
        assertThat(routes).hasSize(150_000).allMatch(route -> route.senders() instanceof SubscriberPattern.Exact);
        assertThat(routes.get(149_999).destinations()).isSameAs(routes.get(0).destinations());
    }
}
