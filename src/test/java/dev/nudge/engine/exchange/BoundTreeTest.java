package dev.nudge.engine.exchange;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.engine.exchange.shared.BoundTree;
import dev.nudge.engine.exchange.shared.OffHeap;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoundTreeTest {
    @ParameterizedTest
    @CsvSource({"1, 8", "2, 8", "8, 8", "9, 8", "65, 8", "1024, 8", "7, 2", "10, 3"})
    void theRootIsAlwaysTheLeastLeaf(int writers, int fanIn) {
        try (OffHeap memory = new OffHeap()) {
            BoundTree tree = new BoundTree(memory, writers, fanIn);
            SplittableRandom random = new SplittableRandom(writers);
            long[] bounds = new long[writers];
            for (int step = 0; step < 12 * writers; step++) {
                int writer = random.nextInt(writers);
                long before = tree.least();
                bounds[writer] += random.nextInt(1, 100);

                boolean rose = tree.raise(writer, bounds[writer]);

                assertThat(tree.least()).isEqualTo(Arrays.stream(bounds).min().orElseThrow());
                assertThat(rose).isEqualTo(tree.least() > before);
            }
            assertThat(tree.least()).isPositive();
        }
    }
}
