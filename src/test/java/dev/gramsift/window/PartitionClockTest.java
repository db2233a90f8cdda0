package dev.gramsift.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PartitionClockTest {
    @ParameterizedTest
    @CsvSource({
        "'5 6 7', 7",
        "'5 6 999', 6",
        "'5 6 999 7', 7",
        "'5 6 999 7 998', 7",
        "'5 6 999 998', 999",
        "'999 5 6', 6",
        "'500 -999 501 502', 502",
        "'0 100 200 300', 200"
    })
    void believesAJumpOnlyWhenTheNextTimeAgrees(String times, long expected) {
        PartitionClock clock = new PartitionClock(10, PartitionClock.NONE, PartitionClock.NONE);
        Arrays.stream(times.split(" ")).mapToLong(Long::parseLong).forEach(clock::observe);
        assertThat(clock.time()).isEqualTo(expected);
    }
}
