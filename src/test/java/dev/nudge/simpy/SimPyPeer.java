package dev.nudge.simpy;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nudge.Group;
import dev.nudge.RandomStream;
import dev.nudge.Simulation;
import dev.nudge.cli.Cli;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.List;
import java.util.stream.LongStream;
import tools.jackson.databind.json.JsonMapper;

/**
 * Nudge's side of the comparison with SimPy in {@code .ci/simpy}. It takes a command on each line of its input, and ends
 * each answer with an empty line.
 *
 * <pre>
 * programs FIRST COUNT   a line of JSON for each random program: the program and its trace
 * log FILE               what an example prints
 * draws PE               the random numbers of a PE of that name, one for each line such as "uniform 1 3", until "end"
 * </pre>
 */
public final class SimPyPeer {
    private static final BufferedReader IN = new BufferedReader(new InputStreamReader(System.in, UTF_8));

    private SimPyPeer() {}

    public static void main(String[] args) throws IOException {
        for (String line; (line = IN.readLine()) != null; System.out.println()) {
            String[] words = line.split(" ", -1);
            switch (words[0]) {
                case "programs" -> programs(Long.parseLong(words[1]), Integer.parseInt(words[2]));
                case "log" -> Cli.succeeds("run", words[1]);
                default ->
                    Simulation.of((model, _) -> model.pe(words[1]).process(pe -> draw(pe.random())))
                            .run();
            }
        }
    }

    /** Each program is a PE, and every other one is a handler. */
    private static void programs(long first, int count) {
        List<ProgramRunner> runners = LongStream.range(first, first + count)
                .mapToObj(ProgramRunner::new)
                .toList();
        Simulation.of((model, _) -> {
                    Group pes = model.group("program", count);
                    pes.handler(pe -> runners.get(pe.index()).start(pe, _ -> {}), (_, _) -> {});
                    for (int index = 0; index < count; index += 2) {
                        pes.get(index).process(pe -> runners.get(pe.index()).start(pe, _ -> {}));
                    }
                })
                .run();
        JsonMapper json = JsonMapper.shared();
        for (ProgramRunner runner : runners) {
            RandomProgram program = runner.program();
            System.out.println(json.writeValueAsString(List.of(
                    program.resources(),
                    program.stores(),
                    program.containers(),
                    program.scripts(),
                    program.roots(),
                    runner.trace)));
        }
    }

    private static void draw(RandomStream random) throws IOException {
        for (String line = IN.readLine(); !line.equals("end"); line = IN.readLine()) {
            String[] words = line.split(" ", -1);
            double a = Double.parseDouble(words[1]);
            double b = Double.parseDouble(words[words.length - 1]);
            System.out.println(
                    switch (words[0]) {
                        case "exponential" -> Math.round(random.exponential(a));
                        case "uniform" -> Math.round(random.uniform(a, b));
                        case "normal" -> Math.round(random.normal(a, b));
                        case "long" -> random.nextLong((long) a, (long) b);
                        default -> random.nextInt((int) a, (int) b);
                    });
        }
    }
}
