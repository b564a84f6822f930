package io.github.camelpipeline.routes.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.routes.monitor.Shop;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PageTest {
    @Test
    void aDeadLetterIsCorrectedAndReplayedByKeyboard() throws Exception {
        // Not a temporary folder of JUnit's, which would fail if a dying process wrote to it.
        Path profile = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "chromium");
        try (Browser browser = new Browser(profile);
                Shop shop = new Shop();
                WebServer server = new WebServer("0", "0123456789abcdef", List.of())) {
            shop.run();
            browser.send("Page.navigate", Map.of("url", server.serve(shop.context)));
            browser.awaitText("Sign in");
            browser.tabTo("it.id === 'token'");
            browser.send("Input.insertText", Map.of("text", "0123456789abcdef"));
            browser.press("Enter", 13, "\r");
            browser.awaitText("cannot convert");
            browser.awaitText("3 written");

            browser.tabTo("it.textContent.includes('cannot convert')");
            browser.press("Enter", 13, "\r");
            browser.awaitText("Save and replay");
            browser.tabTo("it.name === 'V'");
            assertThat(
                            browser.value(
                                    "document.activeElement.select(), document.activeElement.value + document.querySelectorAll('b').length"))
                    .isEqualTo("<b>secret</b>0");
            browser.send("Input.insertText", Map.of("text", "22"));
            browser.tabTo("it.textContent === 'Save and replay'");
            browser.press("Enter", 13, "\r");

            browser.awaitText("Replayed 1.");
            assertThat(shop.loaded()).containsExactly("1=1", "2=22", "4=4", "5=5");
            String background = "getComputedStyle(document.body).backgroundColor";
            String light = browser.value(background);
            browser.send(
                    "Emulation.setEmulatedMedia",
                    Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", "dark"))));
            assertThat(browser.value(background)).isNotEqualTo(light);
        }
    }
}
