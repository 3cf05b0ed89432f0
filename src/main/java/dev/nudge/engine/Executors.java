package dev.nudge.engine;

import dev.nudge.Protocol;
import dev.nudge.engine.platform.JvmAccess;
import dev.nudge.engine.reference.ReferenceExecutor;
import dev.nudge.engine.run.Executor;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.worker.ParallelExecutor;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/** Picks the executor for a run. */
final class Executors {
    private static final AtomicBoolean WARNED = new AtomicBoolean();

    private Executors() {}

    static Executor of(Run run) {
        if (run.settings().protocol() == Protocol.SEQUENTIAL) {
            return new ReferenceExecutor(run, List.of());
        }
        Optional<String> advice = JvmAccess.advice();
        if (advice.isPresent() && !WARNED.getAndSet(true)) {
            System.getLogger("dev.nudge").log(System.Logger.Level.WARNING, advice.get());
        }
        return JvmAccess.hasOffHeapBuffers()
                ? new ParallelExecutor(run)
                : new ReferenceExecutor(run, advice.stream().toList());
    }
}
