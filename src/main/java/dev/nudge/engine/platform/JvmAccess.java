package dev.nudge.engine.platform;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.WrongMethodTypeException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** The parts of the JDK that only module flags open up. */
public final class JvmAccess {
    /** JDK 25 has no public way to give a virtual thread a scheduler. */
    private static final @Nullable MethodHandle NEW_BUILDER = findBuilder();

    private JvmAccess() {}

    /** Whether virtual threads can run on carriers of our own. */
    public static boolean hasOwnCarriers() {
        return NEW_BUILDER != null;
    }

    /** Whether Agrona can reach off-heap memory. */
    public static boolean hasOffHeapBuffers() {
        return Object.class.getModule().isExported("jdk.internal.misc", DirectBuffer.class.getModule());
    }

    /** Whether native calls can be made without a warning. */
    public static boolean hasNativeAccess() {
        return JvmAccess.class.getModule().isNativeAccessEnabled();
    }

    /** Whether {@code java.lang} is open to Nudge. If it is and there are no carriers of our own, this JDK lacks the hook. */
    public static boolean hasOpenThreads() {
        return Object.class.getModule().isOpen("java.lang", JvmAccess.class.getModule());
    }

    /** Those of the three flags that this JVM was not given, for the class path or the module path, whichever Nudge is on. */
    public static String flags() {
        String nudge = target(JvmAccess.class);
        return ((hasOpenThreads() ? "" : "--add-opens java.base/java.lang=" + nudge)
                        + (hasOffHeapBuffers()
                                ? ""
                                : " --add-opens java.base/jdk.internal.misc=" + target(DirectBuffer.class))
                        + (hasNativeAccess() ? "" : " --enable-native-access=" + nudge))
                .strip();
    }

    /** What makes runs slow in this JVM, and what to change, if anything does. Any flags come last. */
    public static Optional<String> advice() {
        if (!hasOffHeapBuffers()) {
            return Optional.of(
                    "Nudge runs on its reference executor, which gives the same results on one core and slowly."
                            + " For full speed, start the JVM with " + flags());
        }
        if (hasOwnCarriers()) {
            return Optional.empty();
        }
        String effect =
                "Handlers run at full speed, but processes and activities switch slowly. The results are the same.";
        return Optional.of(
                hasOpenThreads()
                        ? "Java " + Runtime.version()
                                + " lacks the constructor by which Nudge schedules virtual threads, and no"
                                + " flag will bring it back. " + effect + " For full speed, use JDK 25."
                        : effect + " For full speed, start the JVM with " + flags());
    }

    static Thread.Builder.OfVirtual virtualThreadsOn(Executor scheduler) {
        try {
            return (Thread.Builder.OfVirtual)
                    Objects.requireNonNull(NEW_BUILDER).invokeExact(scheduler);
        } catch (RuntimeException | Error unchecked) {
            throw unchecked;
        } catch (Throwable checked) {
            throw new AssertionError("the constructor declares no checked exception", checked);
        }
    }

    private static String target(Class<?> type) {
        return type.getModule().isNamed() ? type.getModule().getName() : "ALL-UNNAMED";
    }

    private static @Nullable MethodHandle findBuilder() {
        try {
            Class<?> builder = Class.forName("java.lang.ThreadBuilders$VirtualThreadBuilder");
            return MethodHandles.privateLookupIn(builder, MethodHandles.lookup())
                    .findConstructor(builder, MethodType.methodType(void.class, Executor.class))
                    .asType(MethodType.methodType(Thread.Builder.OfVirtual.class, Executor.class));
        } catch (ReflectiveOperationException | WrongMethodTypeException closedOrAbsent) {
            return null;
        }
    }
}
