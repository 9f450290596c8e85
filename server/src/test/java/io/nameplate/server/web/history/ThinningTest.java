package io.nameplate.server.web.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Value;
import io.nameplate.server.history.PastValue;
import io.nameplate.server.history.ValueMeaning;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.junit.jupiter.api.Test;

class ThinningTest {
  private static final ValueMeaning BAR = new ValueMeaning(DataType.DOUBLE, "bar", "", "");

  @Test
  void peaksAndGapsOutlastThinning() {
    Iterator<PastValue> values =
        LongStream.range(0, 2000)
            .mapToObj(
                time ->
                    time == 300
                        ? new PastValue(time, StatusCodes.Bad_NoCommunication, BAR, null)
                        : new PastValue(
                            time,
                            0,
                            BAR,
                            Value.of(time == 100 ? 99 : time == 700 ? -99 : time % 2)))
            .iterator();
    assertThat(Thinning.of(values, BAR, 0, 1000, 4))
        .containsExactly(
            new Thinning.Point(100, 99.0),
            new Thinning.Point(300, null),
            new Thinning.Point(700, -99.0),
            new Thinning.Point(999, 1.0));
  }

  @Test
  void whatHeldAtTheStartBeginsThereAndAnotherUnitIsAGap() {
    ValueMeaning pascal = new ValueMeaning(DataType.DOUBLE, "kPa", "", "");
    List<PastValue> values =
        List.of(new PastValue(1, 0, BAR, Value.of(2)), new PastValue(60, 0, pascal, Value.of(200)));
    assertThat(Thinning.of(values.iterator(), BAR, 50, 100, 8))
        .containsExactly(new Thinning.Point(50, 2.0), new Thinning.Point(60, null));
  }
}
