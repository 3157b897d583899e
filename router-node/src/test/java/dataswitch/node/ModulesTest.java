package dataswitch.node;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dataswitch.config.LinkSettings;
import dataswitch.streams.drivers.LinkDrivers;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModulesTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dataswitch");

    /** Turns names such as "config streams.sbd" into ArchUnit's patterns for those packages and their subpackages. */
    private static String[] packages(String names) {
        return Stream.of(names.split(" "))
                .map(name -> "dataswitch." + name + "..")
                .toArray(String[]::new);
    }

    @ParameterizedTest
    @CsvSource({
        "protocol, protocol",
        "config, protocol config",
        "streams, protocol config streams",
        "actors, protocol config streams actors",
        "loadtest, protocol loadtest"
    })
    void aModuleUsesOnlyWhatItsRowAllows(String module, String allowed) {

        noClasses()
                .that()
                .resideInAPackage("dataswitch." + module + "..")
                .should()
                .dependOnClassesThat(resideInAPackage("dataswitch..").and(resideOutsideOfPackages(packages(allowed))))
                .check(CLASSES);
    }

    @Test
    void noPackagesDependOnEachOtherInACycle() {
        slices().matching("dataswitch.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    /**
     * SBD may use the mail packages, because Iridium also delivers by e-mail. IP and TETRA have no row, because routing
     * and the air scheduler have rules of their own for them.
     */
    @ParameterizedTest
    @CsvSource({
        "config.transport.sbd streams.sbd, ''",
        "config.transport.sms streams.sms, ''",
        "config.transport.mail streams.mail, config.transport.sbd streams.sbd"
    })
    void aTransportIsReachedOnlyThroughItsRegistration(String own, String otherUsers) {
        noClasses()
                .that()
                .resideOutsideOfPackages(packages(own + " " + otherUsers))
                .and()
                .doNotHaveSimpleName("Transports")
                .and()
                .doNotHaveSimpleName("LinkDrivers")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages(own))
                .check(CLASSES);
    }

    /** SBD stands for any transport here: a new transport should have to touch as few shared files. */
    @Test
    void atMostFiveSharedFilesMentionSbd() throws IOException {
        Pattern sbd = Pattern.compile("(?i)sbd|directip|imei|iridium");
        Pattern exempt =
                Pattern.compile("dataswitch\\.(protocol|loadtest|node\\.(cli|decode|demo|load)|.*\\.sbd)\\..*");
        List<String> mentions = new ArrayList<>();
        for (String module : List.of("cluster-config", "streams", "actors", "router-node")) {
            Path sources = Path.of(System.getProperty("root.dir"), module, "src/main/java");
            try (Stream<Path> tree = Files.walk(sources)) {
                for (Path file : tree.filter(Files::isRegularFile).toList()) {
                    String name = sources.relativize(file).toString().replace(File.separatorChar, '.');
                    if (!exempt.matcher(name).matches()
                            && sbd.matcher(Files.readString(file)).find()) mentions.add(name);
                }
            }
        }
        assertThat(mentions).isNotEmpty().hasSizeLessThanOrEqualTo(5);
    }

    @Test
    void everyTypeOfLinkHasADriver() {
        LinkDrivers drivers = new LinkDrivers(System::nanoTime, InstantSource.system());
        assertThat(CLASSES.stream().filter(type -> type.isAssignableTo(LinkSettings.class) && !type.isInterface()))
                .isNotEmpty()
                .allSatisfy(type -> assertThat(drivers.factoryFor(type.reflect().asSubclass(LinkSettings.class)))
                        .isNotNull());
    }

    @Test
    void theProtocolLibraryHasNoPekkoAndNoIo() {
        noClasses()
                .that()
                .resideInAPackage("dataswitch.protocol..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.apache.pekko..", "io.netty..", "java.io..", "java.nio.file..", "java.nio.channels..")
                .check(CLASSES);
    }

    @Test
    void routingRulesKnowNothingOfActorsOrSockets() {
        noClasses()
                .that()
                .resideInAPackage("dataswitch.actors.routing..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.pekko..", "io.netty..", "dataswitch.streams..")
                .check(CLASSES);
    }

    @Test
    void theSimulatorsShareNoCodecWithTheSwitch() {
        noClasses()
                .that()
                .resideInAnyPackage("dataswitch.loadtest.tetra..", "dataswitch.loadtest.carrier..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "dataswitch.protocol.tetra..", "dataswitch.protocol.sms..", "dataswitch.protocol.sbd..")
                .check(CLASSES);
    }

    @Test
    void theSimulatedCellSharesNoFormulaWithTheModel() {
        noClasses()
                .that()
                .resideInAPackage("dataswitch.loadtest.cell..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dataswitch.protocol.air..", "dataswitch.protocol.lip..")
                .check(CLASSES);
    }
}
