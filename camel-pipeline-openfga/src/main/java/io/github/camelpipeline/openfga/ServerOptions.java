package io.github.camelpipeline.openfga;

import java.time.Duration;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** Where an OpenFGA server is, and how to log in. */
@UriParams
public class ServerOptions {
    @UriParam(description = "The address of the HTTP API, such as http://localhost:8080.")
    @Metadata(required = true)
    private @Nullable String apiUrl;

    @UriParam(label = "security", secret = true, description = "A preshared key, or another bearer token.")
    private @Nullable String apiToken;

    @UriParam(label = "security", description = "The client for OAuth2's client credentials flow.")
    private @Nullable String clientId;

    @UriParam(label = "security", secret = true, description = "The secret of clientId.")
    private @Nullable String clientSecret;

    @UriParam(
            label = "security",
            description = "The URL that issues tokens to clientId. Without a path it is /oauth/token.")
    private @Nullable String apiTokenIssuer;

    @UriParam(label = "security", description = "The audience of the tokens.")
    private @Nullable String apiAudience;

    @UriParam(label = "security", description = "The scopes of the tokens, with spaces between.")
    private @Nullable String scopes;

    @UriParam(
            description =
                    "The model that tuples are checked against and permissions follow. The default is the store's latest.")
    private @Nullable String authorizationModelId;

    @UriParam(
            label = "advanced",
            defaultValue = "3",
            description =
                    "How often a call is repeated, after any Retry-After, before it counts as an outage. At most 15.")
    private int maxRetries = 3;

    @UriParam(
            label = "advanced",
            defaultValue = "30s",
            description = "The longest that one request, or one statement on the checkpoint's database, may take.")
    private Duration timeout = Duration.ofSeconds(30);

    public @Nullable String getApiUrl() {
        return apiUrl;
    }

    public void setApiUrl(@Nullable String apiUrl) {
        this.apiUrl = apiUrl;
    }

    public @Nullable String getApiToken() {
        return apiToken;
    }

    public void setApiToken(@Nullable String apiToken) {
        this.apiToken = apiToken;
    }

    public @Nullable String getClientId() {
        return clientId;
    }

    public void setClientId(@Nullable String clientId) {
        this.clientId = clientId;
    }

    public @Nullable String getClientSecret() {
        return clientSecret;
    }

    public void setClientSecret(@Nullable String clientSecret) {
        this.clientSecret = clientSecret;
    }

    public @Nullable String getApiTokenIssuer() {
        return apiTokenIssuer;
    }

    public void setApiTokenIssuer(@Nullable String apiTokenIssuer) {
        this.apiTokenIssuer = apiTokenIssuer;
    }

    public @Nullable String getApiAudience() {
        return apiAudience;
    }

    public void setApiAudience(@Nullable String apiAudience) {
        this.apiAudience = apiAudience;
    }

    public @Nullable String getScopes() {
        return scopes;
    }

    public void setScopes(@Nullable String scopes) {
        this.scopes = scopes;
    }

    public @Nullable String getAuthorizationModelId() {
        return authorizationModelId;
    }

    public void setAuthorizationModelId(@Nullable String authorizationModelId) {
        this.authorizationModelId = authorizationModelId;
    }

    public int getMaxRetries() {
        return maxRetries;
    }

    public void setMaxRetries(int maxRetries) {
        this.maxRetries = maxRetries;
    }

    public Duration getTimeout() {
        return timeout;
    }

    public void setTimeout(Duration timeout) {
        this.timeout = timeout;
    }
}
