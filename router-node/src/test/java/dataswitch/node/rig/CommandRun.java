package dataswitch.node.rig;

import dataswitch.node.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;

/** A finished command line, run in this process. */
public record CommandRun(int exit, String out, String err) {
    public static CommandRun of(String... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exit = Main.execute(new PrintWriter(out, true), new PrintWriter(err, true), args);
        return new CommandRun(exit, out.toString(), err.toString());
    }
}
