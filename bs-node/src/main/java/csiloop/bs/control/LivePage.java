package csiloop.bs.control;

import csiloop.node.MetricsServer;
import csiloop.settings.TextFiles;
import java.util.List;

/** Serves the page at {@code /}. Its files hold nothing of the run, so they need no token; what they ask for does. */
public final class LivePage {
    /** No other site may frame the controls, and the page can reach nothing but this port. */
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self';"
            + " img-src data:; form-action 'none'; frame-ancestors 'none'";

    private LivePage() {}

    public static void addTo(MetricsServer server) {
        serve(server, "/", "live.html", "text/html");
        serve(server, "/live.css", "live.css", "text/css");
        for (String module : List.of("live", "about", "controls", "history", "meters", "page")) {
            serve(server, "/" + module + ".js", module + ".js", "text/javascript");
        }
    }

    private static void serve(MetricsServer server, String path, String resource, String type) {
        server.route(path, exchange -> {
            String text = TextFiles.resource("/csiloop/bs/control/" + resource).orElseThrow();
            exchange.getResponseHeaders().set("Content-Security-Policy", POLICY);
            MetricsServer.reply(exchange, 200, type, text);
        });
    }
}
