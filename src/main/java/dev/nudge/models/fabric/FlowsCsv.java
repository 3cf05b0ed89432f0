package dev.nudge.models.fabric;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.nudge.models.fabric.network.Fabric;
import dev.nudge.models.fabric.network.FlowLog;
import dev.nudge.models.fabric.network.OpenFlow;
import dev.nudge.models.fabric.network.Workload;
import dev.nudge.models.fabric.topology.Tier;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Writes {@code flows.csv}: the finished flows in order of their start, then those under way, then those not started. */
final class FlowsCsv {
    private static final String COLUMNS = "id,source,target,bytes,start,finish,completion,slowdown,retransmitted";

    /** The file has these only if some flow did not finish. */
    private static final String PROGRESS_COLUMNS = ",status,bytesArrived,throughputGbps";

    private FlowsCsv() {}

    /** {@code end} is when the run ended, in picoseconds. */
    static void write(Fabric fabric, long end, OutputStream out) throws IOException {
        boolean cut = fabric.flowsFinished() < fabric.flowsPlanned();
        line(COLUMNS + (cut ? PROGRESS_COLUMNS : ""), out);
        List<FlowLog.Entry> finished = fabric.flows()
                .sorted(Comparator.comparingLong(FlowLog.Entry::start).thenComparingLong(FlowLog.Entry::id))
                .toList();
        for (FlowLog.Entry flow : finished) {
            long time = flow.finish() - flow.start();
            line(
                    flow.id() + "," + flow.source() + "," + flow.target() + "," + flow.bytes() + ","
                            + thousandths(flow.start()) + "," + thousandths(flow.finish()) + ","
                            + thousandths(time) + "," + thousandths(Math.round(1000 * flow.slowdown()))
                            + "," + flow.retransmitted() + (cut ? ",finished," + progress(flow.bytes(), time) : ""),
                    out);
        }
        if (cut) {
            Stream<OpenFlow> underWay = fabric.flowsUnderWay()
                    .sorted(Comparator.comparingLong(OpenFlow::start).thenComparingLong(OpenFlow::id));
            for (OpenFlow flow :
                    Stream.concat(underWay, fabric.flowsNotStarted()).toList()) {
                line(
                        flow.id() + "," + flow.source() + "," + flow.target() + ","
                                + (flow.bytes() == Workload.ENDLESS ? "" : flow.bytes()) + ","
                                + (flow.start() < 0
                                        ? ",,,,0,notStarted,0,"
                                        : thousandths(flow.start()) + ",,,," + flow.retransmitted() + ",unfinished,"
                                                + progress(flow.delivered(), end - flow.start())),
                        out);
            }
        }
    }

    private static String progress(long bytes, long picos) {
        double gbps = (double) bytes * Byte.SIZE * Tier.PICOS_PER_NANO / (double) picos;
        return bytes + "," + thousandths(Math.round(1000 * gbps));
    }

    private static String thousandths(long count) {
        return BigDecimal.valueOf(count, 3).toPlainString();
    }

    private static void line(String text, OutputStream out) throws IOException {
        out.write((text + "\n").getBytes(US_ASCII));
    }
}
