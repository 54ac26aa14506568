package org.sparkcredibility.model.wrapper.tariff.solver;

import java.io.Serializable;
import org.sparkcredibility.model.estimation.Estimation;

/**
 * What a job says of how its tariff is estimated.
 *
 * @param power p in the variance {@code phi mean^p / volume}
 * @param joint whether each variance allows for the other terms being estimated too
 * @param inVolume whether a known k is stated in observed volume
 */
public record SearchSettings(double power, boolean joint, Estimation estimation, boolean inVolume)
    implements Serializable {
  SearchSettings withJointVariances() {
    return new SearchSettings(power, true, estimation, inVolume);
  }
}
