package dev.nudge.engine.platform;

import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lets Ctrl-C and SIGTERM end the process while the heap is full. The JVM handles a signal on a new thread, and drops the
 * signal if it has no memory for one. The system's default action needs none, but runs no shutdown hooks.
 *
 * <p>It reaches {@code sun.misc.Signal} by reflection, since naming that class draws a warning that cannot be suppressed.
 */
final class ExitSignals {
    private static final List<String> NAMES = List.of("INT", "TERM");

    /** By signal, the arguments of {@code Signal.handle}. They are made in advance, while there is memory. */
    private final Object[][] toSystem = new Object[NAMES.size()][];

    private final Object[][] toJvm = new Object[NAMES.size()][];
    private final @Nullable Method handle = prepare();
    private boolean leftToSystem;

    void leaveToSystem() {
        if (!leftToSystem) {
            leftToSystem = true;
            install(toSystem);
        }
    }

    void restore() {
        if (leftToSystem) {
            leftToSystem = !install(toJvm);
        }
    }

    private boolean install(Object[][] handlers) {
        boolean installed = true;
        for (Object[] arguments : handlers) {
            try {
                if (handle != null) {
                    handle.invoke(null, arguments);
                }
            } catch (ReflectiveOperationException | OutOfMemoryError noRoomForTheReturnValue) {
                installed = false;
            }
        }
        return installed;
    }

    /** The only way to learn the JVM's handler is to replace it for a moment, which also links the call. */
    private @Nullable Method prepare() {
        try {
            Class<?> signalType = Class.forName("sun.misc.Signal");
            Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
            Method method = signalType.getMethod("handle", signalType, handlerType);
            for (int i = 0; i < NAMES.size(); i++) {
                Object signal = signalType.getConstructor(String.class).newInstance(NAMES.get(i));
                toSystem[i] =
                        new Object[] {signal, handlerType.getField("SIG_DFL").get(null)};
                toJvm[i] = new Object[] {signal, method.invoke(null, toSystem[i])};
                method.invoke(null, toJvm[i]);
            }
            return method;
        } catch (ReflectiveOperationException signalsAreNotTheJvms) {
            return null;
        }
    }
}
