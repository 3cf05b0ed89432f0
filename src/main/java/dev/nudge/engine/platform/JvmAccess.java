package dev.nudge.engine.platform;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Objects;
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

    /** The flags that grant all three, for the class path or the module path, whichever Nudge is on. */
    public static String flags() {
        String nudge = target(JvmAccess.class);
        return "--add-opens java.base/java.lang=" + nudge + " --add-opens java.base/jdk.internal.misc="
                + target(DirectBuffer.class) + " --enable-native-access=" + nudge;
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
        } catch (ReflectiveOperationException closed) {
            return null;
        }
    }
}
