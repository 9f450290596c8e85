package io.nameplate.packages.gsdml;

import io.nameplate.packages.input.XmlElement;
import io.nameplate.packages.input.XmlFile;
import io.nameplate.packages.input.XmlTexts;
import java.util.List;

/** The texts and numbers of a file, as GSDML spells them. */
final class GsdmlTexts extends XmlTexts {
  /** {@code others} are further {@code Language} elements. */
  GsdmlTexts(XmlFile file, XmlElement list, List<XmlElement> others) {
    super(file, new Keys("TextId", "TextId", "Value"), list, others);
  }

  static NumberList list(XmlElement element, String key) {
    try {
      return NumberList.parse(element.text(key));
    } catch (NumberFormatException unfit) {
      throw new IllegalArgumentException(
          key + " \"" + shortened(element.text(key)) + "\" is no list of numbers", unfit);
    }
  }
}
