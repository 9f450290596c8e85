package io.nameplate.server.web.care;

import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.host.network.NetworkSurvey;
import io.nameplate.server.web.http.Api;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.Executor;

/** The plant's network, from the neighbours that its devices tell of. */
public final class NetworkRoutes {
  private NetworkRoutes() {}

  public static void addTo(Api api, Executor background) {
    NetworkSurvey survey = new NetworkSurvey(background, InstantSource.system());
    api.get(
        "/network",
        "The nodes and cables that the last survey found",
        NetworkSurvey.Surveyed.class,
        request -> survey.result());
    api.get(
        "/network/survey",
        "How far the survey has got",
        NetworkSurvey.SurveyProgress.class,
        request -> survey.progress());
    api.post(
        "/network/survey",
        "Starts to ask all devices for their neighbours, unless that is under way",
        NetworkSurvey.SurveyProgress.class,
        request -> survey.start(subjects(request.plant())));
  }

  /** Modules and sensors that were found behind a device are not asked. */
  private static List<NetworkSurvey.Subject> subjects(Plant plant) {
    return plant.devices().stream()
        .filter(device -> device.origin() != Device.Origin.CHILD)
        .map(
            device ->
                new NetworkSurvey.Subject(
                    device.name(),
                    plant.care().areaOf(device),
                    addressOf(device),
                    device::readNetwork))
        .toList();
  }

  private static String addressOf(Device device) {
    return device.settings().route().isDirect()
        ? device.settings().endpoint().address().toString().replaceFirst(":\\d+$", "")
        : "";
  }
}
