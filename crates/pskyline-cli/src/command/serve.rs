use anyhow::{Result, anyhow};
use pskyline::{Budget, Reading};
use pskyline_web::{Choice, Explorer, Missing, Origin, Server, Settings};

use super::demo::CARS;
use crate::args::{self, Serve};
use crate::input;
use crate::output::{note, print, say, with_progress};

pub(super) fn run(args: &Serve) -> Result<()> {
    input::check_apart(args.save.as_ref(), &args.others)?;
    let explorer = args.save.as_deref().map(Explorer::saving_to).transpose()?.unwrap_or_default();
    let mut explorer = explorer.with_others(args.others.clone());
    if !args.file.paths.is_empty() {
        let missing = match args.conditions.missing {
            args::Missing::Worst => Missing::Worst,
            args::Missing::Drop => Missing::Drop,
            args::Missing::Error => Missing::Error,
        };
        let files = input::files(&args.file)?;
        let (flags, filters) = (input::flags(&args.file), args.conditions.filters.clone());
        let mut choice = Choice { flags, filters, missing, ..Choice::default() };
        if !(args.conditions.per.is_empty() && args.conditions.across.is_empty()) {
            let reading = Reading::new(&files)?;
            let spelled = |lists| -> Result<Vec<String>> {
                let columns = input::columns(reading.names(), lists)?.into_iter();
                Ok(columns.map(|at| reading.names()[at].clone()).collect())
            };
            (choice.per, choice.across) =
                (spelled(&args.conditions.per)?, spelled(&args.conditions.across)?);
        }
        if let Some(text) = &args.attrs {
            choice.set_attributes(&text.parse()?);
        }
        let names = args.file.paths.iter().map(|path| path.display().to_string()).collect();
        let origin = Origin::Files(names, files.into());
        with_progress("reading", || explorer.open(origin, choice, &Budget::unlimited()))?;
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
