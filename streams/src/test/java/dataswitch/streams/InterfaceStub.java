package dataswitch.streams;

import java.lang.reflect.Proxy;
import java.util.function.BiFunction;

/** Stubs an interface of which a test needs only a few methods. */
public final class InterfaceStub {
    private InterfaceStub() {}

    /** {@code handler} gets each call's method name and arguments. */
    public static <T> T stub(Class<T> type, BiFunction<String, Object[], Object> handler) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (self, method, args) -> handler.apply(method.getName(), args)));
    }
}
