package dev.nudge.platform;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.Consumer;

/**
 * A call that always reaches its target's newest compiled code.
 *
 * <p>A process stays in one frame for the whole run. When HotSpot retires that frame's code it stops repairing the calls
 * in it, so a callee that is recompiled later can be interpreted ever after. One interpreted frame makes every context
 * switch five times as slow. A method handle that is no constant looks its target up on each call.
 */
public final class Turnstile {
    @SuppressWarnings("FieldCanBeFinal") // Final would let the compiler see through it.
    private static MethodHandle accept = findAccept();

    private Turnstile() {}

    public static <T> void pass(Consumer<T> target, T argument) {
        try {
            accept.invokeExact(target, (Object) argument);
        } catch (RuntimeException | Error unchecked) {
            throw unchecked;
        } catch (Throwable checked) {
            throw new AssertionError("a consumer throws no checked exception", checked);
        }
    }

    private static MethodHandle findAccept() {
        try {
            return MethodHandles.publicLookup()
                    .findVirtual(Consumer.class, "accept", MethodType.methodType(void.class, Object.class));
        } catch (ReflectiveOperationException impossible) {
            throw new LinkageError("Consumer has no accept", impossible);
        }
    }
}
