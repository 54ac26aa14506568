package org.sparkcredibility.run.init;

import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValueFactory;
import org.apache.commons.text.WordUtils;

/** A job as commented HOCON. */
final class JobText {
  private final StringBuilder text = new StringBuilder();
  private String indent = "";

  JobText comment(String comment) {
    WordUtils.wrap(comment, 96 - indent.length(), "\n", false)
        .lines()
        .forEach(part -> line("# " + part));
    return this;
  }

  JobText line(String line) {
    text.append(indent).append(line).append('\n');
    return this;
  }

  JobText set(String key, Object value) {
    return line(
        key + " = " + ConfigValueFactory.fromAnyRef(value).render(ConfigRenderOptions.concise()));
  }

  JobText open(String block) {
    line(block + " {");
    indent += "  ";
    return this;
  }

  JobText close() {
    indent = indent.substring(2);
    return line("}");
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
