package dataswitch.node.rig;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A test with a node and a TETRA side. */
public abstract class WithTetra {
    @RegisterExtension
    protected static Rig rig = new Rig();

    protected TetraRig tetra;

    @BeforeEach
    void makeFolder() throws IOException {
        // Not a @TempDir, which would be emptied while the radios still use it.
        Path folder = Files.createTempDirectory("dataswitch-test-");
        rig.own(() -> Files.delete(folder));
        tetra = new TetraRig(rig, folder);
    }

    protected ScriptedRadio scriptedRadio() throws IOException {
        return rig.own(new ScriptedRadio(tetra.device("radio")));
    }

    protected static String hex(String text) {
        return rig.bytes(text).toHex();
    }
}
