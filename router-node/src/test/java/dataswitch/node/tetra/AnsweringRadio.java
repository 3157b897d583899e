package dataswitch.node.tetra;

import dataswitch.node.rig.ScriptedRadio;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;

/** Answers each command that a scripted radio gets, on a thread of its own, for tests that do not fix their order. */
final class AnsweringRadio implements AutoCloseable {
    private final List<String> commands = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Void> ended;
    private volatile boolean closed;

    AnsweringRadio(ScriptedRadio radio, UnaryOperator<String> answers) {
        ended = CompletableFuture.runAsync(
                () -> {
                    while (!closed) {
                        radio.pollCommand().ifPresent(command -> {
                            commands.add(command);
                            radio.say(answers.apply(command));
                        });
                    }
                },
                task -> new Thread(task).start());
    }

    List<String> commands() {
        return commands;
    }

    @Override
    public void close() {
        closed = true;
        ended.join();
    }
}
