package dataswitch.config.client;

import dataswitch.config.value.Secret;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The clients of all applications. */
public final class Clients {
    public static final Clients NONE = new Clients(Optional.empty(), List.of());

    private final Optional<ClientApiSettings> api;
    private final Map<Address, ClientSettings> byAddress = new LinkedHashMap<>();
    private final Map<Bytes, ClientSettings> byTokenHash = new HashMap<>();

    /** {@code api} is absent if no gateway has the service app. */
    public Clients(Optional<ClientApiSettings> api, List<ClientSettings> all) {
        this.api = api;
        for (ClientSettings client : all) {
            byAddress.put(client.address(), client);
            client.tokens().forEach(token -> byTokenHash.put(token.hash(), client));
        }
    }

    public Optional<ClientApiSettings> api() {
        return api;
    }

    public Collection<ClientSettings> all() {
        return Collections.unmodifiableCollection(byAddress.values());
    }

    public Optional<ClientSettings> at(Address address) {
        return Optional.ofNullable(byAddress.get(address));
    }

    /** Looks the token's hash up, so the time that it takes reveals nothing about any token. */
    public Optional<ClientSettings> withToken(Secret token) {
        return Optional.ofNullable(byTokenHash.get(token.hash()));
    }
}
