package csiloop.lab.manual;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.Code;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.text.TextContentRenderer;

/**
 * What can be checked of one Markdown page.
 *
 * @param snippets in the page's order: its fenced blocks, and as language {@code sh} each command within a sentence
 * @param links the targets of its links and pictures
 */
record ManualPage(Path file, List<Snippet> snippets, List<String> links, Set<String> anchors) {
    static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    /** The place is the file and line, for messages. */
    record Snippet(String place, String language, String text) {}

    static List<ManualPage> all() throws IOException {
        List<ManualPage> pages = new ArrayList<>();
        for (String top : List.of("README.md", "docs", "examples", "vectors", "releases")) {
            try (Stream<Path> files = Files.walk(ROOT.resolve(top))) {
                files.filter(file -> file.toString().endsWith(".md")).sorted().forEach(file -> pages.add(read(file)));
            }
        }
        return pages;
    }

    static ManualPage read(Path file) {
        try {
            Collector collector = new Collector(ROOT.relativize(file).toString());
            Parser.builder()
                    .includeSourceSpans(IncludeSourceSpans.BLOCKS_AND_INLINES)
                    .build()
                    .parse(Files.readString(file))
                    .accept(collector);
            return new ManualPage(file, collector.snippets, collector.links, collector.anchors);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    List<Snippet> snippets(String language) {
        return snippets.stream()
                .filter(snippet -> snippet.language().equals(language))
                .toList();
    }

    /** The files that it links to. */
    Stream<Path> targets() {
        return localLinks().map(this::target);
    }

    /** Those whose file or heading does not exist. */
    List<String> brokenLinks() {
        return localLinks()
                .filter(link -> !Files.exists(target(link))
                        || (link.contains("#")
                                && !read(target(link)).anchors().contains(link.substring(link.indexOf('#') + 1))))
                .toList();
    }

    private Stream<String> localLinks() {
        return links.stream().filter(link -> !link.matches("https?://.*"));
    }

    private Path target(String link) {
        return link.startsWith("#")
                ? file
                : file.resolveSibling(link.replaceFirst("#.*", "")).normalize();
    }

    @Override
    public String toString() {
        return ROOT.relativize(file).toString();
    }

    private static final class Collector extends AbstractVisitor {
        private final String name;
        private final List<Snippet> snippets = new ArrayList<>();
        private final List<String> links = new ArrayList<>();
        private final Set<String> anchors = new HashSet<>();
        private final Map<String, Integer> headings = new HashMap<>();

        Collector(String name) {
            this.name = name;
        }

        @Override
        public void visit(FencedCodeBlock block) {
            snippets.add(new Snippet(place(block), block.getInfo(), block.getLiteral()));
        }

        @Override
        public void visit(Code code) {
            if (code.getLiteral().startsWith("./csiloop ")) {
                snippets.add(new Snippet(place(code), "sh", code.getLiteral()));
            }
        }

        @Override
        public void visit(Link link) {
            links.add(link.getDestination());
            visitChildren(link);
        }

        @Override
        public void visit(Image image) {
            links.add(image.getDestination());
        }

        /** By GitHub's rule, which numbers a heading that comes again. */
        @Override
        public void visit(Heading heading) {
            String anchor = TextContentRenderer.builder()
                    .build()
                    .render(heading)
                    .strip()
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("[^\\w -]", "")
                    .replace(' ', '-');
            int earlier = headings.merge(anchor, 1, Integer::sum) - 1;
            anchors.add(earlier == 0 ? anchor : anchor + "-" + earlier);
        }

        private String place(Node node) {
            return name + ":" + (node.getSourceSpans().get(0).getLineIndex() + 1);
        }
    }
}
