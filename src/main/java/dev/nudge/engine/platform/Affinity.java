package dev.nudge.engine.platform;

import java.nio.channels.FileLock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A CPU for each worker of a run, neighbouring workers on neighbouring CPUs; or none, where pinning would hurt. */
public final class Affinity implements AutoCloseable {
    /** Pins nobody. */
    public static final Affinity NONE = new Affinity(List.of(), List.of(), List.of());

    private static @Nullable Thread linker;

    /** A class that ran out of memory while it was initialised is lost to the JVM. */
    private static volatile boolean linkingFailed;

    private final List<Cores.Cpu> allowed;
    private final List<Cores.Cpu> chosen;
    private final List<FileLock> claims;

    private Affinity(List<Cores.Cpu> allowed, List<Cores.Cpu> chosen, List<FileLock> claims) {
        this.allowed = allowed;
        this.chosen = chosen;
        this.claims = claims;
    }

    /** Why no run on this machine would be pinned, if none would. */
    public static Optional<String> obstacle() {
        return obstacle(Cores.allowed());
    }

    /** Starts linking the native call on a thread of its own, and returns whether {@link #claim} would now be quick. */
    public static synchronized boolean prepare() {
        if (linker == null) {
            linker = Thread.ofPlatform().daemon().name("nudge-linker").start(Affinity::link);
        }
        return !linker.isAlive();
    }

    /** Claims a CPU for each worker, whole cores before their second threads. Gives {@link #NONE} if there are too few. */
    public static Affinity claim(int workers) {
        return claim(workers, Set.of());
    }

    /** Claims CPUs other than some that are busy. */
    public static Affinity claim(int workers, Set<Integer> busy) {
        if (workers > Cores.usable()) {
            return NONE;
        }
        List<Cores.Cpu> allowed = Cores.allowed();
        if (obstacle(allowed).isPresent()) {
            return NONE;
        }
        List<Cores.Cpu> chosen = new ArrayList<>();
        List<FileLock> claims = new ArrayList<>();
        List<Cores.Cpu> wholeCoresFirst = new ArrayList<>(allowed);
        wholeCoresFirst.removeIf(cpu -> busy.contains(cpu.id()));
        Set<Integer> busyCores = allowed.stream()
                .filter(cpu -> busy.contains(cpu.id()))
                .map(Cores.Cpu::core)
                .collect(Collectors.toSet());
        wholeCoresFirst.sort(Comparator.comparing(cpu -> cpu.id() != cpu.core() || busyCores.contains(cpu.core())));
        for (Cores.Cpu cpu : wholeCoresFirst) {
            FileLock claim = chosen.size() < workers ? CpuClaims.claim(cpu.id()) : null;
            if (claim != null) {
                chosen.add(cpu);
                claims.add(claim);
            }
        }
        if (chosen.size() < workers) {
            claims.forEach(CpuClaims::release);
            return NONE;
        }
        chosen.sort(Comparator.comparingInt(allowed::indexOf));
        return new Affinity(allowed, chosen, claims);
    }

    /** The CPUs by worker; none if nobody is pinned. */
    public List<Cores.Cpu> cpus() {
        return List.copyOf(chosen);
    }

    /** Moves the calling thread to a worker's CPU, and leaves it free to run anywhere. */
    public void moveTo(int worker) {
        if (pin(worker)) {
            unpin();
        }
    }

    /**
     * Confines the calling thread to a worker's CPU, and returns whether the system agreed. Any thread that it starts is
     * confined too, so this is for measurements and not for model code.
     */
    public boolean pin(int worker) {
        return worker < chosen.size() && AffinityCalls.confineTo(List.of(chosen.get(worker)));
    }

    /** Lets the calling thread run anywhere again. */
    private void unpin() {
        if (!chosen.isEmpty()) {
            AffinityCalls.confineTo(allowed);
        }
    }

    /** Unpins the calling thread and gives up the CPUs. */
    @Override
    public void close() {
        try {
            unpin();
        } finally {
            claims.forEach(CpuClaims::release);
        }
    }

    private static void link() {
        try {
            List<Cores.Cpu> allowed = Cores.allowed();
            if (obstacle(allowed).isEmpty()) {
                AffinityCalls.confineTo(allowed);
            }
        } catch (VirtualMachineError | LinkageError heapFull) {
            linkingFailed = true;
        }
    }

    private static Optional<String> obstacle(List<Cores.Cpu> allowed) {
        if (allowed.isEmpty()) {
            return Optional.of("this system does not list the CPUs that the process may use");
        }
        if (allowed.size() > Cores.usable()) {
            return Optional.of("a quota allows " + Cores.usable() + " of " + allowed.size()
                    + " CPUs, which are therefore shared with others");
        }
        if (!JvmAccess.hasNativeAccess()) {
            return Optional.of("the JVM was started without --enable-native-access");
        }
        if (linkingFailed) {
            return Optional.of("the JVM could not link sched_setaffinity");
        }
        return AffinityCalls.isAvailable() ? Optional.empty() : Optional.of("this system has no sched_setaffinity");
    }
}
