package dataswitch.node;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModulesTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dataswitch");

    @ParameterizedTest
    @CsvSource({
        "protocol, protocol",
        "config, protocol config",
        "streams, protocol config streams",
        "actors, protocol config streams actors",
        "loadtest, protocol loadtest"
    })
    void aModuleUsesOnlyWhatItsRowAllows(String module, String allowed) {
        String[] packages = Stream.of(allowed.split(" "))
                .map(name -> "dataswitch." + name + "..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage("dataswitch." + module + "..")
                .should()
                .dependOnClassesThat(resideInAPackage("dataswitch..").and(resideOutsideOfPackages(packages)))
                .check(CLASSES);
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
