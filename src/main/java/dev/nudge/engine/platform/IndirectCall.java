package dev.nudge.engine.platform;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.Consumer;

/**
 * A call that the JIT compiler cannot inline, and that always reaches its target's newest compiled code. It costs a few
 * nanoseconds, and needs no JVM option. A method handle that is no constant looks its target up on each call.
 *
 * <p>It guards large code that runs once for many events. Inlined, that would be compiled again inside each caller, and again
 * whenever it took a new branch, while the compiler kept a core from the workers.
 *
 * <p>It also guards the calls that suspend a process, which stays in one frame for the whole run. When HotSpot retires that
 * frame's code it stops repairing the calls in it, so a callee that is recompiled later can be interpreted ever after. One
 * interpreted frame makes every context switch five times as slow.
 */
public final class IndirectCall {
    @SuppressWarnings("FieldCanBeFinal") // Final would let the compiler see through it.
    private static MethodHandle accept = findAccept();

    /**
     * A consumer throws nothing checked, though the handle says that it may. A catch clause would do for that, but the
     * compiler leaves out one that has never run, and unwinding would then deoptimise it in every process.
     */
    @SuppressWarnings("unchecked")
    private static final Call<RuntimeException> CALL =
            (Call<RuntimeException>) (Call<?>) (Call<Throwable>) IndirectCall::invoke;

    private interface Call<X extends Throwable> {
        void make(Consumer<?> target, Object argument) throws X;
    }

    private IndirectCall() {}

    public static <T> void pass(Consumer<T> target, T argument) {
        CALL.make(target, argument);
    }

    private static void invoke(Consumer<?> target, Object argument) throws Throwable {
        accept.invokeExact(target, argument);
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
