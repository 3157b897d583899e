package dataswitch.node.clientapi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.config.client.ClientSettings;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Address;
import dataswitch.protocol.ClientName;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QueriesTest {
    private final Queries queries = new Queries();
    private final CompletableFuture<Reply> slowAnswer = new CompletableFuture<>();

    private CompletableFuture<Reply> run(String name, Supplier<Reply> query) {
        Address address = new Address(new ClientName(name), 8000);
        return queries.run(new ClientSettings(address, "fleet", List.of(), Optional.empty(), Optional.empty()), query);
    }

    @AfterEach
    void close() {
        slowAnswer.complete(Reply.NO_CONTENT);
        queries.close();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 63})
    void slowQueriesDelayOnlyTheirOwnClients(int slowClients) {
        List<CompletableFuture<Reply>> behindSlow = new ArrayList<>();
        for (int i = 0; i < slowClients; i++) {
            behindSlow.add(run("slow" + i, slowAnswer::join));
            behindSlow.add(run("slow" + i, slowAnswer::join));
            behindSlow.add(run("slow" + i, () -> Reply.NO_CONTENT));
        }

        assertThat(run("quick", () -> Reply.NO_CONTENT)).succeedsWithin(Rig.TIMEOUT);
        assertThat(behindSlow).noneMatch(CompletableFuture::isDone);

        slowAnswer.complete(Reply.NO_CONTENT);
        assertThat(behindSlow).allSatisfy(reply -> assertThat(reply).succeedsWithin(Rig.TIMEOUT));
    }

    @Test
    void aClientWith64WaitingQueriesIsRefusedAndOthersAreNot() {
        List<CompletableFuture<Reply>> waiting =
                Stream.generate(() -> run("slow", slowAnswer::join)).limit(64).toList();

        assertThatThrownBy(() -> run("slow", slowAnswer::join).cancel(false))
                .isInstanceOfSatisfying(
                        ProblemException.class,
                        e -> assertThat(e.problem().status()).isEqualTo(429));
        assertThat(run("quick", () -> Reply.NO_CONTENT)).succeedsWithin(Rig.TIMEOUT);

        slowAnswer.complete(Reply.NO_CONTENT);
        assertThat(waiting.get(63)).succeedsWithin(Rig.TIMEOUT);
    }
}
