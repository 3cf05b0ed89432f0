package dev.nudge.engine.platform;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Linux's {@code sched_setaffinity}, through the foreign function API. */
final class AffinityCalls {
    private static final @Nullable MethodHandle SET_AFFINITY = link();

    private AffinityCalls() {}

    static boolean isAvailable() {
        return SET_AFFINITY != null;
    }

    /** Confines the calling thread to some CPUs, and returns whether the system agreed. */
    static boolean confineTo(List<Cores.Cpu> cpus) {
        if (SET_AFFINITY == null) {
            return false;
        }
        BitSet mask = new BitSet();
        cpus.forEach(cpu -> mask.set(cpu.id()));
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment words = arena.allocateFrom(ValueLayout.JAVA_LONG, mask.toLongArray());
            return (int) SET_AFFINITY.invokeExact(0, words.byteSize(), words) == 0;
        } catch (RuntimeException | Error unchecked) {
            throw unchecked;
        } catch (Throwable checked) {
            throw new AssertionError("a downcall throws no checked exception", checked);
        }
    }

    @SuppressWarnings("restricted") // Only reached once native access has been granted.
    private static @Nullable MethodHandle link() {
        try {
            Linker linker = Linker.nativeLinker();
            FunctionDescriptor signature = FunctionDescriptor.of(
                    ValueLayout.JAVA_INT, ValueLayout.JAVA_INT, ValueLayout.JAVA_LONG, ValueLayout.ADDRESS);
            return linker.defaultLookup()
                    .find("sched_setaffinity")
                    .map(function -> linker.downcallHandle(function, signature))
                    .orElse(null);
        } catch (UnsupportedOperationException noLinker) {
            return null;
        }
    }
}
