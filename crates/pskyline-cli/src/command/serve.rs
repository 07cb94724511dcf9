use anyhow::{Result, anyhow};
use pskyline::Budget;
use pskyline_app::Flags;
use pskyline_web::{Explorer, Server, Settings};

use super::demo::CARS;
use crate::args::Serve;
use crate::input;
use crate::output::{note, print, say};

pub(super) fn run(args: &Serve) -> Result<()> {
    let mut explorer = Explorer::new(args.save.as_deref(), args.others.clone())?;
    if !args.file.paths.is_empty() {
        let flags = Flags {
            reading: args.file.flags(),
            choices: args.choices,
            ..args.conditions.flags(args.attrs.as_deref())?
        };
        let origin = input::origin(&args.file)?;
        input::reading(|_| explorer.start(origin, flags, &Budget::unlimited()))?;
    }
    let port = args.port.unwrap_or(0);
    let settings =
        Settings { port, example: Some(("cars.csv", CARS.as_bytes())), is_embedded: false };
    let server = Server::start(explorer, settings)
        .map_err(|error| anyhow!("cannot listen on port {port}: {error}"))?;
    print(server.address())?;
    say("The page is served at that address, to this computer alone, until you press Ctrl-C.");
    if !args.no_open && open::that_detached(server.address()).is_err() {
        note("no browser could be opened, so open the address yourself");
    }
    Ok(server.wait()?)
}
