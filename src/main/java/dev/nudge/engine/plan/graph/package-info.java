/**
 * Multilevel partitioning of a weighted graph, after Karypis and Kumar. It knows nothing of PEs or latencies. {@link
 * dev.nudge.engine.plan.graph.Multilevel} is the way in.
 *
 * <p>This code usually runs once, before the JIT compiler has seen it. So it uses arrays and no streams, and the work
 * for one vertex is a method of its own, which is compiled much sooner than the body of a long loop.
 */
@NullMarked
package dev.nudge.engine.plan.graph;

import org.jspecify.annotations.NullMarked;
