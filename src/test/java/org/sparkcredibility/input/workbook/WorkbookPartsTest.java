package org.sparkcredibility.input.workbook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.junit.jupiter.api.Test;

class WorkbookPartsTest {
  @Test
  void noArrayFormulaIsLeftToSearchWhereverAPieceEnds() throws IOException {
    String cell = "<c><f%s ref='A1'>IF(1, \" t='array'\", \"ü\")</f><v>12</v></c>";
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (var zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry("xl/worksheets/1.xml"));
      zip.write(cell.formatted(" t=\"array\"").repeat(40_000).getBytes(UTF_8));
    }
    byte[] stored = bytes.toByteArray();
    try (var zip = new ZipFile(new SeekableInMemoryByteChannel(stored));
        var copy =
            new ZipInputStream(new ByteArrayInputStream(new WorkbookParts(zip).readable(stored)))) {
      copy.getNextEntry();
      assertThat(copy.readAllBytes()).isEqualTo(cell.formatted("").repeat(40_000).getBytes(UTF_8));
    }
  }
}
