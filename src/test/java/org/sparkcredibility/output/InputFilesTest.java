package org.sparkcredibility.output;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sparkcredibility.platform.FileStamp;

class InputFilesTest {
  @Test
  void manyFilesAreAddedUpAndOnlyTheLatestAreListed(@TempDir Path folder) throws IOException {
    List<FileStamp> files = new ArrayList<>();
    Files.createDirectory(folder.resolve("few"));
    for (int i = 1; i <= 150; i++) {
      Path file = Files.write(folder.resolve((i < 3 ? "few/" : "") + "part " + i), new byte[i]);
      Files.setLastModifiedTime(file, FileTime.fromMillis(1000L * i));
      files.add(FileStamp.unknown(file.toUri().toString()));
    }
    files.add(FileStamp.unknown(folder.resolve("few/deleted").toUri().toString()));
    JsonNode record = Json.MAPPER.valueToTree(InputFiles.record(files, new Configuration()));
    assertThat(record.get("count").asInt()).isEqualTo(151);
    assertThat(record.get("unseen").asInt()).isEqualTo(1);
    assertThat(record.get("bytes").asInt()).isEqualTo(150 * 151 / 2);
    assertThat(record.get("latest")).hasSize(100);
    assertThat(record.at("/latest/0/path").asText()).isEqualTo(folder + "/part 150");
    assertThat(record.at("/latest/0/modified").asText()).isEqualTo("1970-01-01T00:02:30Z");
  }
}
