package csiloop.node;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.settings.InputException;
import csiloop.settings.Names;
import csiloop.settings.RunFailure;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.DigestInputStream;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * All that decides a run beside its resolved scenario.
 *
 * @param command the text of {@code --external-command}
 */
public record Inputs(String version, Optional<String> command, List<Source> files) {
    /** Why a file counts. */
    public enum Role {
        /** The scenario names it, as it does a trace or a codebook. */
        DATA,
        PLUGIN,
        /** The external command runs it or names it. */
        PROGRAM
    }

    /**
     * A file as it was read.
     *
     * @param stamp changes whenever the file is written or replaced
     */
    public record Source(Role role, Path path, String sha256, String stamp) {
        public static Source read(Role role, Path file) {
            MessageDigest hash = newSha256();
            try (InputStream in = new DigestInputStream(Files.newInputStream(file), hash)) {
                String stamp = stampOf(file);
                in.transferTo(OutputStream.nullOutputStream());
                return new Source(role, file.toAbsolutePath(), HexFormat.of().formatHex(hash.digest()), stamp);
            } catch (IOException e) {
                throw InputException.cannot("read", file, e);
            }
        }

        private static String stampOf(Path file) throws IOException {
            BasicFileAttributes facts = Files.readAttributes(file, BasicFileAttributes.class);
            return facts.fileKey() + " " + facts.size() + " " + facts.lastModifiedTime();
        }

        private boolean hasChanged() {
            try {
                return !stamp.equals(stampOf(path)) && !sha256.equals(read(role, path).sha256);
            } catch (IOException gone) {
                return true;
            }
        }
    }

    /** Those of a run whose scenario names only these files. */
    public Inputs only(Collection<Path> data) {
        return new Inputs(
                version,
                command,
                files.stream()
                        .filter(file -> file.role != Role.DATA || data.contains(file.path))
                        .toList());
    }

    /** A SHA-256 in hexadecimal that is equal for runs of equal inputs, wherever their plug-ins and programs lie. */
    public String identify(String scenarioYaml) {
        ArrayNode parts = JsonNodeFactory.instance.arrayNode();
        parts.add(version).add(command.orElse("")).add(scenarioYaml);
        // The scenario tells data files apart by their paths. The others come in the order of the command line.
        files.stream()
                .filter(file -> file.role == Role.DATA)
                .map(file -> file.path + " " + file.sha256)
                .sorted()
                .forEach(parts::add);
        files.stream().filter(file -> file.role != Role.DATA).forEach(file -> parts.add(file.role + file.sha256));
        return HexFormat.of().formatHex(newSha256().digest(parts.toString().getBytes(StandardCharsets.UTF_8)));
    }

    public List<Path> paths() {
        return files.stream().map(Source::path).toList();
    }

    /** Fails if a file does not hold what it held when it was read. */
    public void checkUnchanged() {
        for (Source file : files) {
            if (file.hasChanged()) {
                throw new RunFailure(file.path + " has changed since this command began"
                        + (file.role == Role.PROGRAM
                                ? "; if the program itself writes it, give it a name that ends in .log"
                                : ""));
            }
        }
    }

    public ObjectNode toJson() {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("version", version)
                .put("external_command", command.orElse(null));
        ArrayNode list = json.putArray("files");
        files.forEach(file -> list.addObject()
                .put("role", Names.of(file.role))
                .put("path", file.path.toString())
                .put("sha256", file.sha256));
        return json;
    }

    /** What is not as on record, in words. Nothing if the record does not show it. */
    public Optional<String> differenceFrom(JsonNode recorded) {
        if (!recorded.path("version").asText().equals(version)) {
            return Optional.of("they are from another version of csiloop");
        }
        if (!recorded.path("external_command").asText("").equals(command.orElse(""))) {
            return Optional.of("they are from another --external-command");
        }
        return changedFiles(recorded).map(changed -> "they are from other contents of " + changed);
    }

    /** The names of the files that are on record with other contents, if there are any. */
    public Optional<String> changedFiles(JsonNode recorded) {
        String changed = files.stream()
                .filter(file -> recorded.path("files")
                        .valueStream()
                        .anyMatch(old -> old.path("path").asText().equals(file.path.toString())
                                && !old.path("sha256").asText().equals(file.sha256)))
                .map(file -> file.path.toString())
                .collect(Collectors.joining(" and "));
        return Optional.of(changed).filter(names -> !names.isEmpty());
    }

    /** Refuses to replace a file that the command reads, under whatever name or link. */
    public static void spare(Collection<Path> read, Collection<Path> replaced) {
        for (Path input : read.stream().filter(Files::exists).toList()) {
            for (Path file : replaced) {
                try {
                    if (Files.exists(file) && Files.isSameFile(input, file)) {
                        throw new InputException(file + " is an input of this command, which it never replaces;"
                                + " write elsewhere, or copy the file and name the copy");
                    }
                } catch (IOException e) {
                    throw InputException.cannot("read", file, e);
                }
            }
        }
    }

    public static MessageDigest newSha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
