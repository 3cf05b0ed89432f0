package dev.nudge.models.goal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nudge.models.goal.schedule.OperationGraph;
import dev.nudge.models.goal.schedule.Program;
import dev.nudge.models.goal.schedule.ReadThresholds;
import dev.nudge.models.goal.schedule.Schedule;
import dev.nudge.models.goal.schedule.ScheduleReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Writes small schedules in LogGOPSim's binary form. */
final class BinaryForm {
    private BinaryForm() {}

    static byte[] of(String text) throws IOException {
        return of(text, 0);
    }

    /** With some more bytes after each operation, as other layouts have. */
    static byte[] of(String text, int padding) throws IOException {
        Schedule schedule =
                ScheduleReader.read("f", new ByteArrayInputStream(text.getBytes(UTF_8)), ReadThresholds.USUAL);
        ByteBuffer out = ByteBuffer.allocate(1 << 17).order(ByteOrder.LITTLE_ENDIAN);
        out.putLong(4223).putInt(schedule.ranks()).position(14 + 16 * schedule.ranks());
        for (int rank = 0; rank < schedule.ranks(); rank++) {
            out.putLong(14 + 16 * rank, out.position() - 8);
            writeBlock(schedule.program(rank), padding, out);
            out.putLong(22 + 16 * rank, out.position() - 8);
        }
        return Arrays.copyOf(out.array(), out.position());
    }

    private static void writeBlock(Program program, int padding, ByteBuffer out) {
        OperationGraph graph = program.graph();
        int[] ops = graph.operations().toArray();
        int[] requirements = new int[graph.length()];
        graph.operations().flatMap(op -> edges(graph, op)).forEach(edge -> requirements[graph.dependent(edge)]++);
        out.putInt(ops.length).putInt(graph.roots().length);
        Arrays.stream(graph.roots()).sorted().forEach(root -> out.putInt(Arrays.binarySearch(ops, root)));
        List<Integer> dependents = new ArrayList<>();
        for (int op : ops) {
            boolean calc = graph.kind(op) == OperationGraph.CALC;
            out.putInt(requirements[op]).put((byte) (graph.kind(op) + 1));
            out.putInt(calc ? 0 : program.peer(op)).putLong(calc ? program.length(op) : graph.size(op));
            out.putInt((int) graph.tag(op)).put((byte) graph.cpu(op)).put((byte) graph.nic(op));
            for (boolean onlyStart : List.of(false, true)) {
                int first = dependents.size();
                edges(graph, op)
                        .filter(edge -> graph.waitsOnlyForStart(edge) == onlyStart)
                        .forEach(edge -> dependents.add(Arrays.binarySearch(ops, graph.dependent(edge))));
                out.putInt(dependents.size() - first).putInt(first);
            }
            out.put(new byte[padding]);
        }
        dependents.forEach(out::putInt);
    }

    private static IntStream edges(OperationGraph graph, int op) {
        return IntStream.range(op + OperationGraph.EDGES, graph.next(op));
    }
}
