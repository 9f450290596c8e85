package io.nameplate.server.web.routes;

import io.nameplate.edd.model.Label;
import io.nameplate.server.web.http.ApiRequest;
import java.util.List;

/** The language in which a client wants a description's labels, as an ISO 639-1 code. */
public record LabelLanguage(String code) {
  static LabelLanguage of(ApiRequest request) {
    return new LabelLanguage(request.http().req().getLocale().getLanguage());
  }

  String text(Label label) {
    return label.translations().getOrDefault(code, label.text());
  }

  List<String> texts(List<Label> labels) {
    return labels.stream().map(this::text).toList();
  }
}
