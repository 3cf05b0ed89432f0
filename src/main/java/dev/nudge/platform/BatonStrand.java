package dev.nudge.platform;

import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A strand on the JDK's own scheduler, for a JVM without the module flags. It is slower, and needs no privilege. */
final class BatonStrand implements Strand {
    private final Thread thread;
    private @Nullable Carrier carrier;
    private boolean started;

    /** Each side writes this last in its turn and reads it first in the next, which orders all else between them. */
    private volatile boolean strandsTurn;

    BatonStrand(Runnable body) {
        thread = Thread.ofVirtual().unstarted(() -> {
            try {
                body.run();
            } finally {
                handBack();
            }
        });
    }

    @Override
    public void resume(Carrier resumer) {
        carrier = resumer;
        strandsTurn = true;
        if (started) {
            LockSupport.unpark(thread);
        } else {
            started = true;
            thread.start();
        }
        while (strandsTurn) {
            resumer.await(thread);
        }
    }

    @Override
    public boolean suspend() {
        handBack();
        boolean interrupted = false;
        while (!strandsTurn) {
            LockSupport.park(this);
            interrupted |= Thread.interrupted();
        }
        if (interrupted) {
            thread.interrupt();
        }
        return true;
    }

    @Override
    public boolean isCurrent() {
        return thread == Thread.currentThread();
    }

    private void handBack() {
        Carrier waiting = carrier;
        strandsTurn = false;
        if (waiting != null) {
            waiting.wake();
        }
    }
}
