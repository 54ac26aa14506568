package org.sparkcredibility.model;

/**
 * What a method's ratios and volumes are measured in, which a tariff changes. A {@link Field}'s
 * unit is a phrase in which {@link #RATIO} and {@link #WEIGHT} stand for these two.
 */
public record Units(String ratio, String weight) {
  public static final Units OBSERVED = new Units("loss/volume", "volume");

  public static final String RATIO = "{ratio}";
  public static final String WEIGHT = "{weight}";
  public static final String SQUARED = "{ratio}²";
  public static final String WITHIN = SQUARED + " × " + WEIGHT;
  public static final String FACTOR = "factor";
  public static final String SHARE = "share";

  /** The unit of a pure number, such as an exponent. */
  public static final String NUMBER = "number";

  public String spell(String unit) {
    String base = ratio.chars().allMatch(Character::isLetter) ? ratio : "(" + ratio + ")";
    return unit.replace(SQUARED, base + "²").replace(RATIO, ratio).replace(WEIGHT, weight);
  }
}
