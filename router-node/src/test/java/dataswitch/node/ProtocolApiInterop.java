package dataswitch.node;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.Release010;
import dataswitch.protocol.Bytes;
import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.model.AccessModifier;
import japicmp.model.JApiChangeStatus;
import japicmp.model.JApiClass;
import japicmp.output.stdout.StdoutOutputGenerator;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A vendor's handler that was written against the {@code protocol} library of release 0.1.0 must compile and run. */
@Timeout(900)
class ProtocolApiInterop {
    @Test
    void theLibraryKeepsAllOfItsReleasedApi() throws Exception {
        Path lib = Release010.launcher().resolveSibling("../router-node/target/lib");
        JApiCmpArchive released =
                new JApiCmpArchive(lib.resolve("protocol-0.1.0.jar").toFile(), "0.1.0");
        JApiCmpArchive present = new JApiCmpArchive(
                new File(Bytes.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI()),
                "now");

        assertThat(breaksBetween(released, present)).isEmpty();
        assertThat(breaksBetween(present, released))
                .as("the comparison can fail: the way back loses what was added")
                .contains("TelegramId");
    }

    private static String breaksBetween(JApiCmpArchive older, JApiCmpArchive newer)
            throws IOException, ClassNotFoundException {
        Options options = Options.newDefault();
        options.setAccessModifier(AccessModifier.PROTECTED);
        options.setOutputOnlyModifications(true);
        List<JApiClass> broken =
                new JarArchiveComparator(JarArchiveComparatorOptions.of(options)).compare(older, newer);
        try (URLClassLoader olderClasses = new URLClassLoader(
                new URL[] {older.getFile().orElseThrow().toURI().toURL()}, null)) {
            for (JApiClass type : broken) {
                // No vendor can have implemented a sealed interface, so a new method in it breaks nothing.
                if (type.getOldClass().isPresent()
                        && olderClasses.loadClass(type.getFullyQualifiedName()).isSealed()) {
                    type.getMethods().removeIf(method -> method.getChangeStatus() == JApiChangeStatus.NEW);
                }
            }
        }
        broken.removeIf(type -> type.isBinaryCompatible() && type.isSourceCompatible());
        return broken.isEmpty() ? "" : new StdoutOutputGenerator(options, broken).generate();
    }
}
