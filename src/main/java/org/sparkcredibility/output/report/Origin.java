package org.sparkcredibility.output.report;

import java.time.Instant;
import java.util.List;

/** What a report says of how it came about. Secrets are masked already. */
public record Origin(String product, Instant created, List<String> inputs, List<String> warnings) {}
