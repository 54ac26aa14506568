package org.sparkcredibility.io.source;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.portfolio.Notation;

/**
 * What a job says about one of its sources.
 *
 * @param name the block of the job, input or claims
 * @param path a file, folder or glob, absolute or as a URI
 */
public record SourceSpec(
    String name,
    @Nullable String path,
    @Nullable String table,
    String format,
    Map<String, String> options,
    @Nullable String where,
    @Nullable Wide wide,
    @Nullable String sheet,
    @Nullable String encoding,
    @Nullable String delimiter,
    Notation notation,
    List<Wanted> columns) {}
