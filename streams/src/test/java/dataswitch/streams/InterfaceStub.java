package dataswitch.streams;

import java.lang.reflect.Proxy;
import java.util.function.BiFunction;

/** Plays an interface of which a test needs only a few methods. */
public final class InterfaceStub {
    private InterfaceStub() {}

    /** {@code answers} gets each call's method name and arguments. */
    public static <T> T stand(Class<T> type, BiFunction<String, Object[], Object> answers) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (self, method, args) -> answers.apply(method.getName(), args)));
    }
}
