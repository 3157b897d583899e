// A worker that answers after the time that it is sent. A browser slows a hidden tab's own timers to one a minute.
addEventListener('message', event => setTimeout(() => postMessage(null), event.data));
