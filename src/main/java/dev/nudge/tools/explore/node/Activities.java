package dev.nudge.tools.explore.node;

import dev.nudge.engine.platform.Coroutine;
import dev.nudge.explore.Role;
import dev.nudge.tools.explore.run.ClusterRun;
import dev.nudge.tools.explore.run.EventQueue;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The code of one node that may wait. Each piece is a coroutine, which takes turns with the run's event loop. */
final class Activities {
    private final ClusterRun run;
    private final RunningNode node;
    private final Set<NodeActivity> unfinished = new LinkedHashSet<>();
    private @Nullable NodeActivity current;

    Activities(ClusterRun run, RunningNode node) {
        this.run = run;
        this.node = node;
    }

    /** Runs a program until it first waits. */
    void start(Role.Program program) {
        NodeActivity activity = new NodeActivity(program);
        unfinished.add(activity);
        activity.resume();
    }

    /** A wait for the calling activity, which has yet to begin. */
    Wait newWait() {
        if (current == null) {
            throw new IllegalStateException("a callback cannot wait; spawn an activity that does");
        }
        return new Wait(current);
    }

    /** Resumes each activity of a node that has stopped, so that its wait throws. */
    void unwind() {
        List.copyOf(unfinished).forEach(NodeActivity::resume);
    }

    Thread threadOr(Thread loop) {
        NodeActivity activity = current;
        return activity == null || activity.thread == null ? loop : activity.thread;
    }

    /** One wait of one activity. */
    final class Wait {
        private final NodeActivity activity;
        private boolean ended;

        private Wait(NodeActivity activity) {
            this.activity = activity;
        }

        /** Called by the activity: waits until {@link #end}, or until a true time. */
        void await(long deadline) {
            EventQueue.Event timeout = node.at(deadline, _ -> end());
            boolean suspended = activity.coroutine.suspend();
            ended = true;
            timeout.cancel();
            if (!suspended) {
                throw new IllegalStateException("code cannot wait in a class initialiser or under a native call");
            }
            node.requireRunning();
        }

        /** Called by the event loop: lets the activity go on, unless it has done so already. */
        void end() {
            if (!ended) {
                activity.resume();
            }
        }
    }

    private final class NodeActivity {
        private final Coroutine coroutine;
        private @Nullable Thread thread;
        private @Nullable Throwable thrown;

        NodeActivity(Role.Program program) {
            coroutine = Coroutine.of(() -> body(program), (_, uncaught) -> thrown = uncaught);
        }

        private void body(Role.Program program) {
            thread = Thread.currentThread();
            try {
                program.run(node);
            } catch (Throwable failure) {
                thrown = failure;
            }
            unfinished.remove(this);
        }

        void resume() {
            current = this;
            coroutine.resume(run.carrier());
            current = null;
            if (thrown != null) {
                node.threw(thrown);
            }
        }
    }
}
