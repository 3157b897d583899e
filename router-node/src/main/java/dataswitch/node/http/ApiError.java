package dataswitch.node.http;

import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCode;
import org.apache.pekko.http.javadsl.model.StatusCodes;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;

/** Ends a request with this status and message. */
final class ApiError extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int status;

    ApiError(StatusCode status, String message) {
        super(message, null, false, false);
        this.status = status.intValue();
    }

    static ApiError badRequest(String message) {
        return new ApiError(StatusCodes.BAD_REQUEST, message);
    }

    /** Also used for things that the caller may not see, so that the answer does not reveal that they exist. */
    static ApiError notFound(String message) {
        return new ApiError(StatusCodes.NOT_FOUND, message);
    }

    HttpResponse response() {
        HttpResponse response = HttpResponses.error(StatusCodes.get(status), String.valueOf(getMessage()));
        return status == StatusCodes.UNAUTHORIZED.intValue()
                ? response.addHeader(RawHeader.create("WWW-Authenticate", "Bearer realm=\"dataswitch\""))
                : response;
    }
}
