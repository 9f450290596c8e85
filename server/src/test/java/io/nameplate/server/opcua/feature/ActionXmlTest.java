package io.nameplate.server.opcua.feature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.edd.method.Prompt;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.host.method.RunningMethod;
import java.util.List;
import org.junit.jupiter.api.Test;

class ActionXmlTest {
  private static final Prompt ACKNOWLEDGE = new Prompt.Acknowledge(Label.of("Ready?"));
  private static final String ACKNOWLEDGED = "<AcknowledgementResponse/>";

  private static Prompt input(DataType type) {
    return new Prompt.Input(Label.of("Level?"), Variable.builder("level", type).build(), null);
  }

  private static String value(String content) {
    return "<InputResponse><InputValue>" + content + "</InputValue></InputResponse>";
  }

  private static ActionXml.Response answer(Prompt asked, String content) {
    return ActionXml.response(
        "<ActionResponse>" + content + "</ActionResponse>",
        new RunningMethod.State(
            RunningMethod.Phase.WAITING_FOR_FEEDBACK, 3, asked, List.of(), null));
  }

  @Test
  void anActionResponseAnswersTheOpenQuestion() {
    assertThat(answer(ACKNOWLEDGE, ACKNOWLEDGED)).isEqualTo(new ActionXml.Response(3, ""));
    assertThat(answer(input(DataType.FLOAT), value("1.5")))
        .isEqualTo(new ActionXml.Response(3, "1.5"));
    assertThat(answer(input(DataType.FLOAT), value(" <Float>1.5</Float> ")))
        .isEqualTo(new ActionXml.Response(3, "1.5"));
  }

  @Test
  void anAnswerOfAnotherKindOrOfAnUnknownFormIsRefused() {
    Prompt text = input(DataType.of(DataType.Kind.ASCII));
    assertThatThrownBy(() -> answer(text, ACKNOWLEDGED)).hasMessageContaining("no open question");
    assertThatThrownBy(() -> answer(ACKNOWLEDGE, value("1")))
        .hasMessageContaining("no open question");
    assertThatThrownBy(() -> answer(text, value("<String value='a'/>")))
        .hasMessageContaining("holds no text");
    assertThatThrownBy(() -> answer(text, value("<Type>a</Type><Value>b</Value>")))
        .hasMessageContaining("holds one element");
    assertThatThrownBy(() -> answer(input(DataType.of(DataType.Kind.OCTET)), value("AB")))
        .hasMessageContaining("a single number or text");
  }
}
