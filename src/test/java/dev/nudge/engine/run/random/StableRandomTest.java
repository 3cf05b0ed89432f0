package dev.nudge.engine.run.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.nudge.Simulation;
import dev.nudge.models.fabric.traffic.Patterns;
import dev.nudge.tools.explore.fault.Hash;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

/** The expected hashes were taken from JDK 25's own methods. */
class StableRandomTest {
    private static final double MOST = Double.MAX_VALUE;

    private static final List<ToDoubleFunction<RandomGenerator>> DRAWS = List.of(
            random -> random.nextBoolean() ? 1 : 0,
            RandomGenerator::nextInt,
            random -> random.nextInt(7) + 8.0 * random.nextInt(64),
            random -> random.nextInt(-5, 1_500_000_000),
            random -> random.nextInt(-2_000_000_000, 2_000_000_000),
            random -> random.nextInt(Integer.MIN_VALUE, 0),
            random -> Long.hashCode(random.nextLong(1000) + 1000 * random.nextLong(1024)),
            random -> Long.hashCode(random.nextLong(-3, 3L << 61)),
            random -> Long.hashCode(random.nextLong(-3L << 61, 3L << 61)),
            random -> Long.hashCode(random.nextLong(Long.MIN_VALUE, 0)),
            random -> random.nextFloat() + random.nextFloat(0.3f),
            random -> random.nextFloat(1e7f, 1e7f + 2),
            random -> random.nextFloat(-Float.MAX_VALUE, Float.MAX_VALUE),
            random -> random.nextDouble() + random.nextDouble(0.3),
            random -> random.nextDouble(1e16, 1e16 + 4),
            random -> random.nextDouble(-MOST, MOST),
            random -> random.nextGaussian(3, 0.7),
            random -> {
                byte[] bytes = new byte[random.nextInt(1, 20)];
                random.nextBytes(bytes);
                return Arrays.hashCode(bytes);
            },
            random -> random.ints(2).sum()
                    + random.ints(2, 1, 7).sum()
                    + random.ints().limit(1).sum(),
            random ->
                    Long.hashCode(random.longs(2).sum() + random.longs(2, 1, 7).sum()),
            random -> random.doubles(2).max().orElseThrow()
                    + random.doubles(2, 1, 7).max().orElseThrow(),
            random -> equidistributed(random, -1, 0.3),
            random -> equidistributed(random, 0, 1),
            random -> equidistributed(random, 1e-320, MOST),
            random -> equidistributed(random, -MOST, -1e-320),
            random -> equidistributed(random, -0x1p-1073, 0x1p-1073),
            random -> equidistributed(random, 2 - 0x1p-50, 2 + 0x1p-49));

    private static double equidistributed(RandomGenerator random, double left, double right) {
        return random.equiDoubles(left, right, random.nextBoolean(), random.nextBoolean())
                .findFirst()
                .orElseThrow();
    }

    private static long hashOfDraws(RandomGenerator random) {
        long hash = 0;
        for (int i = 0; i < 500 * DRAWS.size(); i++) {
            hash = Hashing.mix(
                    hash + Double.doubleToLongBits(DRAWS.get(i % DRAWS.size()).applyAsDouble(random)));
        }
        // Enough to reach every layer, overhang and tail many times.
        for (int i = 0; i < 2_000_000; i++) {
            hash = Hashing.mix(hash + Double.doubleToLongBits(random.nextGaussian()));
            hash = Hashing.mix(hash + Double.doubleToLongBits(random.nextExponential()));
        }
        return hash;
    }

    private static void onAPe(Consumer<RandomGenerator> use) {
        Simulation.of((model, _) -> model.pe("dice").handler(pe -> use.accept(pe.random()), (_, _) -> {}))
                .run();
    }

    @Test
    void everyDrawKeepsItsValue() {
        List<Long> hashes = new ArrayList<>(List.of(hashOfDraws(Hash.stream(7))));
        onAPe(random -> hashes.add(hashOfDraws(random)));
        hashes.add((long) Arrays.hashCode(Patterns.shuffled(100_000, 3)));
        assertThat(hashes).containsExactly(5125444771318253932L, 5122612164887582218L, -586190905L);
    }

    @Test
    void noDrawIsLeftToTheJdk() {
        List<RandomGenerator> streams = new ArrayList<>(List.of(Hash.stream(7)));
        onAPe(streams::add);
        assertThat(streams)
                .hasSize(2)
                .allSatisfy(stream -> assertThat(stream.getClass().getMethods())
                        .filteredOn(method -> method.getDeclaringClass() == RandomGenerator.class)
                        .extracting(Method::getName)
                        .containsExactly("isDeprecated"));
    }

    @Test
    void anEmptyOrEndlessRangeIsRefused() {
        List<Consumer<RandomGenerator>> mistakes = List.of(
                random -> random.nextInt(0),
                random -> random.nextLong(5, 5),
                random -> random.nextDouble(Double.POSITIVE_INFINITY),
                random -> random.nextFloat(Float.NaN),
                random -> random.nextGaussian(0, -1),
                random -> assertThat(random.ints(-1)).isEmpty(),
                random -> assertThat(random.equiDoubles(1, 1, true, false)).isEmpty());
        mistakes.forEach(
                mistake -> assertThatIllegalArgumentException().isThrownBy(() -> mistake.accept(Hash.stream(1))));
    }
}
