package io.wasserwatch.format.binary;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.lz4.Lz4HadoopStreams;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Unpacks Parquet pages. The library's own gzip and LZ4 need Hadoop. */
final class Codecs implements CompressionCodecFactory {
  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    return new BytesInputDecompressor() {
      @Override
      public BytesInput decompress(BytesInput page, int size) throws IOException {
        return BytesInput.from(unpack(codec, page.toInputStream().readAllBytes(), size));
      }

      @Override
      public void decompress(ByteBuffer page, int packedSize, ByteBuffer out, int size)
          throws IOException {
        byte[] packed = new byte[packedSize];
        page.get(packed);
        out.put(unpack(codec, packed, size));
      }

      @Override
      public void release() {}
    };
  }

  private static byte[] unpack(CompressionCodecName codec, byte[] packed, int size)
      throws IOException {
    if (codec == CompressionCodecName.UNCOMPRESSED || packed.length == 0) {
      return packed;
    } else if (codec == CompressionCodecName.GZIP) {
      return new GZIPInputStream(new ByteArrayInputStream(packed)).readNBytes(size);
    } else if (codec == CompressionCodecName.LZ4 && (packed[0] & 0xF0) == 0) {
      // Hadoop's frames begin with a length. Other writers left them out under the same name.
      return new Lz4HadoopStreams(size + 1)
          .createInputStream(new ByteArrayInputStream(packed))
          .readNBytes(size);
    }
    Decompressor decompressor =
        switch (codec) {
          case SNAPPY -> new SnappyDecompressor();
          case ZSTD -> new ZstdDecompressor();
          case LZ4, LZ4_RAW -> new Lz4Decompressor();
          default ->
              throw new IOException(
                  "its compression is " + codec + ", and not Snappy, gzip, zstd or LZ4");
        };
    byte[] page = new byte[size];
    decompressor.decompress(packed, 0, packed.length, page, 0, size);
    return page;
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    throw new UnsupportedOperationException("nothing is written");
  }

  @Override
  public void release() {}
}
