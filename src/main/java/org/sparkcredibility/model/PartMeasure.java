package org.sparkcredibility.model;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What one part of a premium is compared with. Both views keep a history's observations and rows.
 *
 * @param count gives the claims that the part's premium is for each of; null if it is for each unit
 *     of volume
 * @param summed whether the losses are part of the total, as a count of claims is not
 */
public record PartMeasure(String name, View losses, @Nullable View count, boolean summed)
    implements Serializable {}
