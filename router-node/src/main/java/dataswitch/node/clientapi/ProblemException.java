package dataswitch.node.clientapi;

import dataswitch.streams.app.Problem;

/** Ends a request with a problem. */
final class ProblemException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient Problem problem;

    ProblemException(Problem problem) {
        super(problem.detail(), null, false, false);
        this.problem = problem;
    }

    ProblemException(int status, String reason, String detail) {
        this(new Problem(status, reason, detail));
    }

    /** Also for what the client may not see, so that the answer does not reveal that it exists. */
    static ProblemException notFound(String detail) {
        return new ProblemException(404, "not-found", detail);
    }

    Problem problem() {
        return problem;
    }
}
