import dev.nudge.Activity;
import dev.nudge.Interrupt;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.ProcessContext;
import dev.nudge.Resource;
import dev.nudge.Scenario;
import java.util.List;
import java.util.stream.Stream;

/** SimPy's example "Machine Shop": interrupts, and a resource that is preempted. */
public final class MachineShop implements Scenario {
    private static final long MINUTE = 1_000_000;
    private static final long FOUR_WEEKS = 4 * 7 * 24 * 60 * MINUTE;

    private static final class Machine {
        int parts;
        boolean broken;

        void work(ProcessContext pe, Resource repairman) {
            for (; ; parts++) {
                long left = pe.ticks(Math.max(0, pe.random().normal(10, 2)));
                while ((left = workFor(pe, left)) > 0) {
                    broken = true;
                    try (var _ = repairman.preempt(1)) {
                        pe.hold(30 * MINUTE);
                    }
                    broken = false;
                }
            }
        }

        void wearOut(ProcessContext pe, Activity working) {
            while (true) {
                pe.hold(pe.ticks(pe.random().exponential(300)));
                if (!broken) {
                    working.interrupt("breakdown");
                }
            }
        }
    }

    @Override
    public void build(Model model, Parameters parameters) {
        model.unit("min", MINUTE);
        model.until(FOUR_WEEKS + 1);
        model.pe("shop").process(pe -> {
            Resource repairman = pe.resource("repairman", 1);
            List<Machine> machines = Stream.generate(Machine::new).limit(10).toList();
            for (Machine machine : machines) {
                Activity working = pe.spawn("machine", me -> machine.work(me, repairman));
                pe.spawn("wear", me -> machine.wearOut(me, working));
            }
            pe.spawn("chores", me -> doChores(me, repairman));
            pe.hold(FOUR_WEEKS);
            for (int i = 0; i < machines.size(); i++) {
                System.out.println("Machine " + i + " made " + machines.get(i).parts + " parts.");
            }
        });
    }

    private static void doChores(ProcessContext pe, Resource repairman) {
        for (long left = 0; ; ) {
            try (var _ = repairman.acquire(2)) {
                left = workFor(pe, left > 0 ? left : 30 * MINUTE);
            }
        }
    }

    /** Returns the ticks that were left when it was interrupted, or 0. */
    private static long workFor(ProcessContext pe, long ticks) {
        try {
            pe.hold(ticks);
            return 0;
        } catch (Interrupt interrupt) {
            return interrupt.remaining().orElseThrow();
        }
    }
}
