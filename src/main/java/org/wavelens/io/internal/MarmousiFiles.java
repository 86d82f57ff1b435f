package org.wavelens.io.internal;

import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collections;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;

/** The public copy of Marmousi-II: where it is, and what its files must be. */
public final class MarmousiFiles {
    public static final String ADDRESS = "https://raw.githubusercontent.com/daniel-koehn/DENISE-Benchmark/"
            + "931131e8dc53649320a5620befe751ad32d2f7bd/Marmousi-II/start/";
    public static final String FOLDER = "marmousi2";
    public static final int BYTES = 500 * 174 * Float.BYTES;
    /** The SHA-256 of each file, by name. */
    public static final Map<String, String> CHECKSUMS = Collections.unmodifiableMap(new TreeMap<>(Map.of(
            "marmousi_II_marine.rho", "70af8aa26566d032437fdd575c4ab7689ce3e92a5432041d00023105ecec18be",
            "marmousi_II_marine.vp", "2123cb08fe6cf81438a7b426a62b35ccc9d0699555ea99f8e1bda3400fc5831b",
            "marmousi_II_marine.vs", "7c53d475a6265bd171f7a70bb915b3cad3bc5ad0d997d9abd233ea144c74e2e3",
            "marmousi_II_smooth2.rho", "71ce144cc8d4817804cef2015711252800524ea6bd0cf09f56f7f707fdb929da",
            "marmousi_II_smooth2.vp", "c8330c87b83a0b89a6e727ce09cfac2b9f460ef5f61ff245705f029e7632ec1a",
            "marmousi_II_smooth2.vs", "ce67dfcc61c43656d220e81e78f0f9d626706ecb68d5ee051da71ba92bdab3f0",
            "marmousi_II_start_1D.rho", "ada1e199b50173a345dedcb9e962163615325523c3d034bdcb7b3f95b1212feb",
            "marmousi_II_start_1D.vp", "8ec194f081e66ef9e1cd37e1f1a380f5f54a7357349baf520472a3828753af51",
            "marmousi_II_start_1D.vs", "330d9a84ab9cfda87b106ba4781bcacedcf10e2e56c1b676523184fef776f305")));

    private MarmousiFiles() {}

    /** The folder of the files in a data folder, unless it is that folder already. */
    public static Path folderIn(Path data) {
        return data.endsWith(FOLDER) ? data : data.resolve(FOLDER);
    }

    public static String checksum(byte[] bytes) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JVM has SHA-256", e);
        }
    }
}
