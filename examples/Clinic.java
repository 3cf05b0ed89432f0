import dev.nudge.Interrupt;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.ProcessContext;
import dev.nudge.Resource;
import dev.nudge.Scenario;

/**
 * An emergency clinic with three doctors by day and two by night. Urgent patients take a doctor away from a minor case, which
 * later resumes. Minor cases leave if they wait two hours. It runs until 2,000 patients have been treated after the first day.
 */
public final class Clinic implements Scenario {
    private static final long MINUTE = 60;
    private static final long HOUR = 60 * MINUTE;
    private static final int URGENT = 0;
    private static final int RESUMED = 1;
    private static final int MINOR = 2;

    @Override
    public void build(Model model, Parameters parameters) {
        double gap = parameters.number("gap", 12, 0.1, 1e6) * MINUTE;
        Metric stay = model.histogram("stay").inTicks();
        Metric left = model.counter("left");
        model.unit("min", MINUTE);
        model.warmUp(24 * HOUR);
        model.stopWhen(HOUR, () -> model.count(stay) >= 2000);

        model.pe("clinic").process(pe -> {
            Resource doctors = pe.resource("doctors", 3);
            pe.spawn("rota", rota -> {
                while (true) {
                    rota.hold(12 * HOUR);
                    doctors.setCapacity(doctors.capacity() == 3 ? 2 : 3);
                }
            });
            while (true) {
                pe.hold(Math.round(pe.random().exponential(gap)));
                pe.spawn("patient", patient -> {
                    long arrived = patient.now();
                    if (treat(patient, doctors)) {
                        patient.record(stay, patient.now() - arrived);
                    } else {
                        patient.add(left, 1);
                    }
                });
            }
        });
    }

    private static boolean treat(ProcessContext pe, Resource doctors) {
        long work = Math.round(pe.random().exponential(25 * MINUTE));
        if (pe.random().chance(0.2)) {
            try (var _ = doctors.preempt(URGENT)) {
                pe.hold(work);
                return true;
            }
        }
        for (int priority = MINOR; ; priority = RESUMED) {
            try (Resource.Request turn = doctors.request(priority)) {
                if (!turn.await(2 * HOUR)) {
                    return false;
                }
                pe.hold(work);
                return true;
            } catch (Interrupt preempted) {
                work = preempted.remaining().orElse(work);
            }
        }
    }
}
