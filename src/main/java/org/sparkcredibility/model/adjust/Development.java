package org.sparkcredibility.model.adjust;

import java.io.Serializable;
import java.util.List;
import java.util.Set;

/**
 * All that is needed to develop one segment's triangles.
 *
 * @param periods for each link, the labels of the periods that a contract's own ratio is taken
 *     from; empty for all periods
 */
public record Development(KnownAges known, LinkRatios links, List<Set<String>> periods)
    implements Serializable {
  /**
   * The development of an outcome, to the last age that an earlier fit knew and with that fit's
   * tail.
   */
  public Development asFarAs(Development fitted) {
    return new Development(
        known.upTo(fitted.links.lastAge()), links.asFarAs(fitted.links), List.of());
  }
}
