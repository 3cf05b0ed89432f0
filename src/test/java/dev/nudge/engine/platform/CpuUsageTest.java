package dev.nudge.engine.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class CpuUsageTest {
    @Test
    void aCpuIsBusyIfItWorkedMoreThanItIdled() {
        CpuUsage before =
                new CpuUsage(List.of("cpu  9 0 0 9", "cpu0 5 0 0 900 0 0 0 0 0 0", "cpu1 900 0 0 5 0 0 0 0 0 0"));
        CpuUsage after =
                new CpuUsage(List.of("cpu  9 0 0 9", "cpu0 9 0 3 902 0 0 0 0 0 0", "cpu1 902 0 0 6 6 0 0 0 2 0"));
        assertThat(after.busySince(before)).containsExactly(0);
    }

    @Test
    void aBusyCpuIsNotClaimed() {
        assumeTrue(Affinity.obstacle().isEmpty());
        Cores.Cpu first = Cores.allowed().getFirst();
        try (Affinity affinity = Affinity.claim(1, Set.of(first.id()))) {
            assertThat(affinity.cpus()).doesNotContain(first);
        }
    }

    @Test
    void aPinnedThreadIsSeenOnItsCpu() {
        try (Affinity affinity = Affinity.claim(1)) {
            assumeTrue(affinity.pin(0));
            assertThat(CpuUsage.currentCpu())
                    .isEqualTo(affinity.cpus().getFirst().id());
        }
    }
}
