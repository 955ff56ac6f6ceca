//! An application's own way to answer a refused request.

use std::sync::Arc;

use reqsieve_core::Report;

/// An application's function that makes an error response.
pub(crate) type Respond<Response> = Arc<dyn Fn(Report) -> Response + Send + Sync>;

/// Makes that function for one request.
type Prepare<Request, Response> = Arc<dyn Fn(&Request) -> Respond<Response> + Send + Sync>;

/// How error responses are made in one framework.
pub(crate) enum Responder<Request, Response> {
    Ready(Respond<Response>),
    /// It must see each request first. The response is made later, with no request at hand.
    ForRequest(Prepare<Request, Response>),
}

impl<Request, Response> Responder<Request, Response> {
    /// `take` gets the request, and `respond` what it has taken.
    pub(crate) fn taking<T: Send + Sync + 'static>(
        take: impl Fn(&Request) -> T + Send + Sync + 'static,
        respond: impl Fn(Report, &T) -> Response + Send + Sync + 'static,
    ) -> Self {
        let respond = Arc::new(respond);
        Self::ForRequest(Arc::new(move |request| {
            let (respond, taken) = (Arc::clone(&respond), take(request));
            Arc::new(move |report| respond(report, &taken))
        }))
    }

    /// The responder for this request, if that is another one.
    pub(crate) fn for_request(&self, request: &Request) -> Option<Self> {
        match self {
            Self::Ready(_) => None,
            Self::ForRequest(prepare) => Some(Self::Ready(prepare(request))),
        }
    }
}

impl<Request, Response> Clone for Responder<Request, Response> {
    fn clone(&self) -> Self {
        match self {
            Self::Ready(respond) => Self::Ready(Arc::clone(respond)),
            Self::ForRequest(prepare) => Self::ForRequest(Arc::clone(prepare)),
        }
    }
}
