package io.nameplate.server.opcua.history;

import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.structured.AggregateConfiguration;
import org.jspecify.annotations.Nullable;

/** How doubtful and missing values decide an aggregate's status (OPC 10000-13, 4.2.1.2). */
record AggregateRules(boolean uncertainIsBad, int percentBad, int percentGood) {
  static final AggregateRules DEFAULT = new AggregateRules(true, 100, 100);

  static AggregateRules of(@Nullable AggregateConfiguration asked) throws UaException {
    if (asked == null || asked.getUseServerCapabilitiesDefaults()) {
      return DEFAULT;
    }
    int bad = asked.getPercentDataBad().intValue();
    int good = asked.getPercentDataGood().intValue();
    if (bad > 100 || good > 100 || asked.getUseSlopedExtrapolation()) {
      throw new UaException(StatusCodes.Bad_AggregateConfigurationRejected);
    }
    if (good < 100 - bad) {
      throw new UaException(StatusCodes.Bad_AggregateInvalidInputs);
    }
    return new AggregateRules(asked.getTreatUncertainAsBad(), bad, good);
  }

  /** For numbers of values, or lengths of time. Where both shares are reached, Good holds. */
  long status(long good, long uncertain, long bad) {
    long all = good + uncertain + bad;
    if (good * 100 >= percentGood * all) {
      return StatusCodes.Good;
    }
    long counted = bad + (uncertainIsBad ? uncertain : 0);
    return counted > 0 && counted * 100 >= percentBad * all
        ? StatusCodes.Bad
        : StatusCodes.Uncertain_DataSubNormal;
  }
}
