package org.sparkcredibility.output;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A Parquet file with columns of whole numbers, decimals, doubles, flags, dates and text. */
final class ParquetTableWriter implements RowWriter {
  private static final long ROW_GROUP_BYTES = 32L << 20;

  private enum Stored {
    LONG(DataTypes.LongType, PrimitiveTypeName.INT64),
    INT(DataTypes.IntegerType, PrimitiveTypeName.INT32),
    SHORT(DataTypes.ShortType, PrimitiveTypeName.INT32),
    BYTE(DataTypes.ByteType, PrimitiveTypeName.INT32),
    DATE(DataTypes.DateType, PrimitiveTypeName.INT32),
    DOUBLE(DataTypes.DoubleType, PrimitiveTypeName.DOUBLE),
    FLAG(DataTypes.BooleanType, PrimitiveTypeName.BOOLEAN),
    TEXT(DataTypes.StringType, PrimitiveTypeName.BINARY),
    DECIMAL(DataTypes.createDecimalType(), PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY);

    private final String sparkType;
    private final PrimitiveTypeName primitive;

    Stored(DataType sparkType, PrimitiveTypeName primitive) {
      this.sparkType = sparkType.typeName();
      this.primitive = primitive;
    }

    static Optional<Stored> of(DataType type) {
      return type instanceof DecimalType
          ? Optional.of(DECIMAL)
          : Arrays.stream(values())
              .filter(stored -> stored.sparkType.equals(type.typeName()))
              .findAny();
    }

    Type column(StructField field) {
      var column = Types.optional(primitive);
      return (switch (this) {
            case SHORT -> column.as(LogicalTypeAnnotation.intType(Short.SIZE, true));
            case BYTE -> column.as(LogicalTypeAnnotation.intType(Byte.SIZE, true));
            case DATE -> column.as(LogicalTypeAnnotation.dateType());
            case TEXT -> column.as(LogicalTypeAnnotation.stringType());
            case DECIMAL -> {
              DecimalType type = (DecimalType) field.dataType();
              yield column
                  .length(width(type))
                  .as(LogicalTypeAnnotation.decimalType(type.scale(), type.precision()));
            }
            default -> column;
          })
          .named(field.name());
    }
  }

  private final ParquetWriter<@Nullable Object[]> writer;

  static boolean takes(DataType type) {
    return Stored.of(type).isPresent();
  }

  ParquetTableWriter(FSDataOutputStream out, StructType schema, Configuration hadoop)
      throws IOException {
    Builder builder = new Builder(new OpenFile(out), new RowSupport(schema));
    builder.withConf(hadoop).withRowGroupSize(ROW_GROUP_BYTES).withCompressionCodec(codec(hadoop));
    // Computed numbers hardly ever repeat, so a dictionary of them would only be built and dropped.
    for (StructField field : schema.fields()) {
      if (field.dataType() instanceof DoubleType) {
        builder.withDictionaryEncoding(field.name(), false);
      }
    }
    writer = builder.build();
  }

  private static int width(DecimalType type) {
    return Decimal.minBytesForPrecision()[type.precision()];
  }

  private static CompressionCodecName codec(Configuration hadoop) {
    String name = hadoop.get("spark.sql.parquet.compression.codec", "snappy");
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "none" -> CompressionCodecName.UNCOMPRESSED;
      case "lz4raw" -> CompressionCodecName.LZ4_RAW;
      default -> CompressionCodecName.fromConf(name);
    };
  }

  @Override
  public void write(@Nullable Object[] row) throws IOException {
    writer.write(row);
  }

  @Override
  public void finish() throws IOException {
    writer.close();
  }

  /** Parquet closes its stream also after a failure, so it gets one on which that does nothing. */
  private record OpenFile(FSDataOutputStream out) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSize) {
      return new DelegatingPositionOutputStream(out) {
        @Override
        public long getPos() {
          return out.getPos();
        }

        @Override
        public void close() {}
      };
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return create(blockSize);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }

  private static final class Builder extends ParquetWriter.Builder<@Nullable Object[], Builder> {
    private final RowSupport support;

    Builder(OutputFile file, RowSupport support) {
      super(file);
      this.support = support;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    protected WriteSupport<@Nullable Object[]> getWriteSupport(Configuration hadoop) {
      return support;
    }
  }

  private static final class RowSupport extends WriteSupport<@Nullable Object[]> {
    private final StructField[] fields;
    private final String[] names;
    private final Stored[] stored;
    private final String[] latestTexts;
    private final Binary[] latestBytes;
    private @Nullable RecordConsumer consumer;

    RowSupport(StructType schema) {
      fields = schema.fields();
      names = schema.fieldNames();
      latestTexts = new String[names.length];
      latestBytes = new Binary[names.length];
      stored =
          Arrays.stream(schema.fields())
              .map(field -> Stored.of(field.dataType()).orElseThrow())
              .toArray(Stored[]::new);
    }

    @Override
    public WriteContext init(Configuration hadoop) {
      List<Type> columns =
          IntStream.range(0, names.length).mapToObj(i -> stored[i].column(fields[i])).toList();
      // Without a version, Spark refuses to read early dates, not knowing which calendar they use.
      return new WriteContext(
          new MessageType("spark_schema", columns),
          Map.of(
              "org.apache.spark.version", org.apache.spark.package$.MODULE$.SPARK_VERSION_SHORT()));
    }

    @Override
    public void prepareForWrite(RecordConsumer target) {
      consumer = target;
    }

    @Override
    public void write(@Nullable Object[] row) {
      RecordConsumer out = Objects.requireNonNull(consumer);
      out.startMessage();
      for (int i = 0; i < names.length; i++) {
        Object cell = row[i];
        if (cell != null) {
          out.startField(names[i], i);
          add(out, i, cell);
          out.endField(names[i], i);
        }
      }
      out.endMessage();
    }

    /** A key of any type may have travelled as text. */
    private void add(RecordConsumer out, int column, Object cell) {
      switch (stored[column]) {
        case DOUBLE ->
            out.addDouble(
                cell instanceof Double number ? number : Double.parseDouble(cell.toString()));
        case LONG -> out.addLong(whole(cell));
        case INT, SHORT, BYTE -> out.addInteger((int) whole(cell));
        case DATE -> out.addInteger((int) LocalDate.parse(cell.toString()).toEpochDay());
        case FLAG -> out.addBoolean(Boolean.parseBoolean(cell.toString()));
        case TEXT -> out.addBinary(text(column, cell.toString()));
        case DECIMAL -> out.addBinary(decimal((DecimalType) fields[column].dataType(), cell));
      }
    }

    /** A status or a segment mostly repeats the row before. */
    private Binary text(int column, String text) {
      if (!text.equals(latestTexts[column])) {
        latestTexts[column] = text;
        latestBytes[column] = Binary.fromConstantByteArray(text.getBytes(StandardCharsets.UTF_8));
      }
      return latestBytes[column];
    }

    /** The digits without the point, in two's complement with the highest byte first. */
    private static Binary decimal(DecimalType type, Object cell) {
      BigInteger digits = new BigDecimal(cell.toString()).setScale(type.scale()).unscaledValue();
      byte[] bytes = new byte[width(type)];
      for (int i = 0; i < bytes.length; i++) {
        bytes[bytes.length - 1 - i] = digits.shiftRight(Byte.SIZE * i).byteValue();
      }
      return Binary.fromConstantByteArray(bytes);
    }

    private static long whole(Object cell) {
      return cell instanceof Long number ? number : Long.parseLong(cell.toString());
    }
  }
}
