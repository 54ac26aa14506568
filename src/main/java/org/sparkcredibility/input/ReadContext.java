package org.sparkcredibility.input;

import java.util.SortedSet;
import org.apache.hadoop.conf.Configuration;

/**
 * What every step of opening one source needs.
 *
 * @param conf the file system settings, with the source's own options
 * @param warnings sorted, since several threads add to it
 */
public record ReadContext(SourceSpec spec, Configuration conf, SortedSet<String> warnings) {
  public void warn(String warning) {
    warnings.add(warning);
  }
}
