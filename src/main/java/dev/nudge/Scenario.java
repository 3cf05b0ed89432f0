package dev.nudge;

/**
 * Describes a model. {@link #build} is called once per run, possibly for several runs at the same time, so keep the
 * model's state in its local variables. Fields will do where each run has an object of its own, as under the {@code
 * nudge} command and {@link Simulation#of(java.util.function.Supplier)}. Static fields never do.
 *
 * <pre>{@code
 * Scenario shop = (model, parameters) -> {
 *     Pe customer = model.pe("customer");
 *     Pe clerk = model.pe("clerk");
 *     Link<Long> orders = model.link(customer, clerk, parameters.ticks("latency", 50));
 *     Metric waiting = model.histogram("waiting");
 *
 *     customer.process(pe -> {
 *         while (true) {
 *             pe.hold(pe.random().nextLong(1, 200));
 *             pe.send(orders, pe.now());
 *         }
 *     });
 *     clerk.server(pe -> {
 *         while (true) {
 *             long placedAt = pe.readLong(orders);
 *             pe.record(waiting, pe.now() - placedAt);
 *             pe.hold(80);
 *         }
 *     });
 * };
 * }</pre>
 */
@FunctionalInterface
public interface Scenario {
    /** Declares the PEs, the metrics and the first phase. Read every parameter here. */
    void build(Model model, Parameters parameters);
}
