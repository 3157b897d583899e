package dataswitch.node.cli;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;

/** Handles POSIX signals. The JDK's only API for this always causes a javac warning, so it is called by reflection. */
final class Signals {
    private Signals() {}

    /** Returns false if this system or JVM does not allow the signal to be handled. */
    static boolean on(String name, Runnable action) {
        InvocationHandler call = (proxy, method, arguments) -> {
            if (method.getDeclaringClass() == Object.class) return method.invoke(action, arguments);
            action.run();
            return null;
        };
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            Object previous = signal.getMethod("handle", signal, handler)
                    .invoke(
                            null,
                            signal.getConstructor(String.class).newInstance(name),
                            Proxy.newProxyInstance(Signals.class.getClassLoader(), new Class<?>[] {handler}, call));
            // A signal that was ignored when the JVM started, as under nohup, stays ignored.
            return !handler.getField("SIG_IGN").get(null).equals(previous);
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }

    static void onStop(Runnable action) {
        on("TERM", action);
        on("INT", action);
    }
}
