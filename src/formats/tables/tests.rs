use super::{template, write_csv, write_tsv, write_xlsx, write_xlsx_with};
use crate::formats::import::{DecimalMark, Imported, Options, import};
use crate::formats::testing::{
    assert_refusals, every_feature, fixture, has_note, imported, on_the_map, protected, refusal,
    source, text_fixture,
};
use crate::model::{Arc, Error, Instance, MetricKind, NodeId};
use rand::{SeedableRng, seq::IndexedRandom};
use std::io::{Cursor, Write};

fn parcels() -> String {
    text_fixture("parcels.csv")
}

fn with_columns(text: &str, columns: &[&str]) -> Result<Imported, Error> {
    let columns = columns.iter().map(ToString::to_string).collect();
    import(&[source("", text)], &Options { columns, ..Options::default() })
}

#[test]
fn columns_are_matched_by_common_names() {
    let result = imported(parcels());
    let data = result.instance.data();
    let metrics: Vec<_> = data.metrics.iter().map(|metric| (&*metric.name, metric.kind)).collect();
    assert_eq!(metrics, [("time (h)", MetricKind::Sum), ("reliability", MetricKind::Product)]);
    let arc = Arc::new(NodeId::new(0), NodeId::new(1), 1200.5, vec![3.0, 0.99]);
    assert_eq!(data.arcs[0], Arc { flow_cost: 2.0, ..arc });
    assert_eq!((data.nodes.len(), data.arcs.len(), data.commodities.len()), (3, 3, 2));
    assert_eq!(data.commodities[1].demand, 1500.0);
    assert_eq!(data.commodities[1].limits, [Some(3.5), None]);
    assert!(has_note(&result, "one-way"));
}

#[test]
fn saving_habits_change_nothing() {
    let clean = parcels();
    let european = clean.replace(',', ";").replace('.', ",");
    let quote_all = |line: &str| format!("\"{}\"\n", line.replace(',', "\" , \""));
    for text in [
        clean.replace(',', "\t"),
        clean.replace(',', " , ").replace('\n', " \r\n"),
        clean.replace('\n', "\n\n,,,\n"),
        clean.replace('\n', ",,\n"),
        clean.lines().map(quote_all).collect(),
        clean.replace("1200.5", "\"$1,200.50\"").replace("1500", "\"1,500\""),
        clean.replace("0.98", "98%").replace("3.5,", "3.5,none"),
        clean.replace("Arcs\n", "Lanes for 2025, draft\nExported,2024\n\n"),
        clean.replace("Arcs\n", "").replace("\nCommodities\n", ""),
        clean.replace("\nCommodities", "Total,,4000.5,,,\n\nCommodities"),
        clean.replace(
            "from,to,opening cost,flow cost",
            "SourceNode,TARGET_ID,Fixed Costs,unit-cost",
        ),
        clean.replace("Köln,São Paulo,", "KO\u{308}LN,são  paulo,"),
        format!("```csv\n{clean}```\n"),
        clean.replacen("time (h),reliability\n", "time,reliability\n,,EUR,EUR,[h],\n", 1),
        clean.replace("min reliability", "min reliability (%)").replace("0.95", "95"),
        format!("sep=;\n{european}"),
        european.replace("1200,5", "1.200,5").replace("1500", "1.500"),
        european.replace("2500", "2\u{a0}500 €"),
    ] {
        assert_eq!(imported(&text).instance.data(), imported(&clean).instance.data(), "{text}");
    }
}

#[test]
fn a_fault_is_named_with_its_line_and_column() {
    assert_refusals(
        &parcels(),
        &[
            (",300,", ",3oo,", "line 4, column \"opening cost\": \"3oo\" is not a number"),
            (",300,", ",,", "line 4, column \"opening cost\": the value is missing"),
            (",300,", ",-3,", "line 4, arc 2 (Zürich → São Paulo): the opening cost is negative"),
            ("1200.5", "1200,5", "line 3: there are 7 values under 6 headings"),
            ("Köln,São Paulo,10", "Bonn,São Paulo,10", "line 9, column \"origin\": unknown node"),
            (
                ",3.5,\n",
                "",
                "line 10: there are 3 values under 5 headings; the file may be cut off",
            ),
            ("Köln,Zürich,1500", "\"Köln,Zürich,1500", "line 10: a quote opens here"),
            ("0.98", "98", "line 4, column \"reliability\": \"98\" is above 1"),
            ("Arcs", "node,x,y\nKöln,0,0\nKöln,1,1\n", "line 3: the node \"Köln\" is listed twice"),
            ("flow cost", "capex", "the column \"capex\" has the same role as \"opening cost\""),
            ("max time (h)", "max time (km)", "is in another unit than its metric"),
            ("max time (h)", "min time (h)", "is a minimum, but a metric that adds up"),
            ("max time (h)", "max jitter", "is a limit that fits no metric"),
        ],
    );
}

#[test]
fn an_unsure_column_names_the_flag_that_settles_it() {
    let text = parcels().replace("flow cost", "toll").replace("max time (h)", "promise");
    assert!(refusal(&text).contains("--column \"toll=flow-cost\""));
    let error = with_columns(&text, &["Toll=flow-cost"]).unwrap_err();
    assert!(error.to_string().contains("the column \"promise\" holds numbers"));
    let settled = with_columns(&text, &["toll=flow-cost", "#2.4=limit:time (h)"]).unwrap();
    assert_eq!(settled.instance, imported(parcels()).instance);
    assert_eq!(with_columns(&text, &["tol=ignore"]), Err(Error::new("there is no column \"tol\"")));
}

#[test]
fn unknown_headings_and_none_can_be_assigned() {
    for (text, [from, to, cost]) in [
        ("起点,终点,费用\n北京,上海,5\n", ["起点", "终点", "费用"]),
        ("北京\t上海\t5\n上海\t北京\t6\n", ["column 1", "column 2", "column 3"]),
    ] {
        assert!(refusal(text).contains("--column \"HEADING=from\""));
        let [from, to] = [format!("{from}=from"), format!("{to}=to")];
        let result = with_columns(text, &[&from, &to, &format!("{cost}=opening-cost")]).unwrap();
        let data = result.instance.data();
        assert_eq!((&*data.nodes[1].name, data.arcs[0].opening_cost), ("上海", 5.0));
    }
}

#[test]
fn a_number_that_nothing_settles_is_refused_until_the_mark_is_chosen() {
    let text = "from;to;cost\nA;B;1.250\n";
    assert!(refusal(text).starts_with("line 2, column \"cost\": \"1.250\" has either"));
    for (mark, cost) in [(DecimalMark::Point, 1.25), (DecimalMark::Comma, 1250.0)] {
        let options = Options { decimal: Some(mark), ..Options::default() };
        let result = import(&[source("", text)], &options).unwrap();
        assert_eq!(result.instance.data().arcs[0].opening_cost, cost);
    }
}

#[test]
fn files_are_joined_in_any_order_and_a_hop_limit_needs_no_column() {
    let sources = [
        source("b.csv", "source,sink,max hops\nsource,sink,2\n"),
        source("c.csv", "id;name;lat;lon\n1;source;0,000;0\n2;sink;0;1,000\n"),
        source("a.csv", "from,to,capacity\n1,2,40\n"),
    ];
    let result = import(&sources, &Options { two_way: true, ..Options::default() }).unwrap();
    let data = result.instance.data();
    let link = Arc::new(NodeId::new(0), NodeId::new(1), 111.19, vec![111.19, 1.0]);
    assert_eq!(data.arcs, [Arc { two_way: true, ..link }]);
    assert_eq!(data.commodities[0].limits, [None, Some(2.0)]);
    assert!(has_note(&result, "Not used, of the arcs: \"capacity\""));
}

#[test]
fn a_row_that_was_pasted_twice_is_reported() {
    assert!(has_note(&imported("from,to,cost\nA,B,1\nA,B,1\n"), "Several arcs join \"A – B\""));
}

#[test]
fn a_further_numeric_column_becomes_a_metric_and_is_reported() {
    let result = imported("from,to,cost,noise\nA,B,1,7\n");
    assert_eq!(result.instance.data().arcs[0].weights, [7.0]);
    assert!(has_note(&result, "no limits in the file: \"noise\""));
}

#[test]
fn the_same_headings_start_a_new_table_only_under_a_title() {
    let joined = imported("from,to,time\nA,B,1\n\nfrom,to,time\nB,A,2\n");
    assert!(joined.instance.data().arcs.len() == 2 && has_note(&joined, "repeat on line 4"));
    let titled = imported("from,to,time\nA,B,1\nCommodities\nfrom,to,time\nA,B,2\n");
    assert_eq!(titled.instance.data().commodities[0].limits, [Some(2.0)]);
}

#[test]
fn the_frozen_exports_read_back() {
    assert_eq!(write_csv(&every_feature()), text_fixture("tables-v1.csv"));
    for name in ["tables-v1.csv", "tables-v1.xlsx"] {
        assert_eq!(Instance::read(fixture(name)), Ok(every_feature()), "{name}");
    }
    assert!(
        refusal(text_fixture("tables-v1.csv").replace("version,1", "version,4"))
            .contains("not \"4\"")
    );
    assert_eq!(write_csv(&on_the_map()), text_fixture("tables-v2.csv"));
    assert_eq!(Instance::read(fixture("tables-v2.csv")), Ok(on_the_map()));
    assert_eq!(write_csv(&protected()), text_fixture("tables-v3.csv"));
    for name in ["tables-v3.csv", "tables-v3.xlsx"] {
        assert_eq!(Instance::read(fixture(name)), Ok(protected()), "{name}");
    }
}

#[test]
fn a_workbook_with_results_reads_back_as_if_it_had_none() {
    let links = vec![vec!["from".into(), "to".into()], vec!["Köln".into(), "Bonn".into()]];
    for instance in [every_feature(), on_the_map(), protected()] {
        let with_results = write_xlsx_with(&instance, vec![("Result links", links.clone())]);
        assert_eq!(imported(with_results), imported(write_xlsx(&instance)));
    }
    let named_so = source("Result 1.csv", write_csv(&protected()));
    assert_eq!(import(&[named_so], &Options::default()).unwrap().instance, protected());
}

#[test]
fn an_export_reads_back_the_same_whatever_the_names() {
    let names = "from|to|Nodes|Arcs|node|x|cost|Total|hops|Hops|1|1.250|=A1|'=A1|'|-|a,b|a;b|a\tb|\"|\
                 two\nlines|# note|<&>|_x000D_|limit: a|max time|東京|arc|commodity|name|\
                 capacity|capacity (enforced)|risk|shared risks|backup|link|none|currency|1 2|[a]|n|a";
    let names: Vec<_> = names.split('|').collect();
    for seed in 0..600 {
        let mut random = rand_pcg::Pcg32::seed_from_u64(seed);
        let mut names = names.choose_multiple(&mut random, 12).map(ToString::to_string);
        let mut draft = [on_the_map, every_feature, protected][seed as usize % 3]().data().clone();
        let risks = draft.arcs.iter_mut().take(2).flat_map(|arc| &mut arc.risks);
        let currency = Some(&mut draft.currency).filter(|currency| !currency.is_empty());
        risks.chain(currency).for_each(|name| *name = names.next().unwrap());
        let nodes = draft.nodes.iter_mut().map(|node| &mut node.name);
        let others = [&mut draft.name, &mut draft.arcs[0].name, &mut draft.commodities[0].name];
        let metrics = draft.metrics.iter_mut().map(|metric| &mut metric.name);
        nodes.chain(others).chain(metrics).for_each(|name| *name = names.next().unwrap());
        match seed % 4 {
            0 => draft.commodities.clear(),
            1 => draft.nodes.iter_mut().for_each(|node| node.position = None),
            2 => (draft.arcs, draft.commodities) = (Vec::new(), Vec::new()),
            _ => draft.arcs[1].opening_cost = 1.125,
        }
        let instance = Instance::new(draft).unwrap();
        let csv = write_csv(&instance);
        for bytes in [csv.clone().into(), write_tsv(&instance).into(), write_xlsx(&instance)] {
            assert_eq!(Instance::read(bytes).as_ref(), Ok(&instance), "{csv}");
        }
    }
}

#[test]
fn the_template_reads_with_nothing_to_ask_and_is_summed_up() {
    let Imported { instance, notes, .. } = imported(template());
    assert_eq!(instance.data().commodities[1].limits, [Some(9.0), Some(0.97)]);
    assert_eq!(
        notes,
        [
            "1 one-way arc and 4 two-way links, as \"two-way\" says",
            "Costs: \"opening cost\" is the cost of opening an arc; \"flow cost\" is the cost of each unit of demand on an arc",
            "Metrics: \"time (h)\" adds up along a route; \"reliability\" multiplies along a route",
            "\"fixed\" forces 1 arc open and 0 closed",
            "3 commodities: \"demand\" is the demand",
            "Limits: \"max time (h)\" is a maximum on \"time (h)\"; \"min reliability\" gives a minimum on \"reliability\"",
        ]
    );
}

/// The workbook was made by XlsxWriter, with a title, formats, a formula and a hidden sheet.
#[test]
fn a_workbook_reads_like_the_same_tables_as_text() {
    let result = imported(fixture("parcels.xlsx"));
    assert_eq!(result.instance, imported(parcels()).instance);
    assert!(has_note(&result, "hidden sheet \"Old lanes\"") && has_note(&result, "\"Read me\""));
    let options = Options { columns: vec!["checked=flow-cost".into()], ..Options::default() };
    let error = import(&[source("", fixture("parcels.xlsx"))], &options).unwrap_err();
    assert!(error.to_string().starts_with("sheet \"Lanes\", row 4, column \"checked\": \"a date"));
}

/// The sample workbook with its sheet of arcs replaced.
fn workbook_with(sheet: &[u8]) -> Vec<u8> {
    const PATH: &str = "xl/worksheets/sheet2.xml";
    let mut original = zip::ZipArchive::new(Cursor::new(fixture("parcels.xlsx"))).unwrap();
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for at in 0..original.len() {
        let entry = original.by_index(at).unwrap();
        if entry.name().unwrap() != PATH {
            zip.raw_copy_file(entry).unwrap();
        }
    }
    zip.start_file(PATH, zip::write::SimpleFileOptions::default().compression_level(Some(1)))
        .unwrap();
    zip.write_all(sheet).unwrap();
    zip.finish().unwrap().into_inner()
}

fn sheet(rows: &[&str], merged: &[&str]) -> Vec<u8> {
    let cell = |(column, text): (char, &str), row: usize| match text {
        "" => String::new(),
        "=" => format!("<c r='{column}{row}'><f>1+1</f></c>"),
        _ if text.parse::<f64>().is_ok() => format!("<c r='{column}{row}'><v>{text}</v></c>"),
        _ => format!("<c r='{column}{row}' t='inlineStr'><is><t>{text}</t></is></c>"),
    };
    let cells = (1..)
        .zip(rows)
        .flat_map(|(row, text)| ('A'..).zip(text.split(',')).map(move |it| cell(it, row)));
    let merged: String = merged.iter().map(|range| format!("<mergeCell ref='{range}'/>")).collect();
    let cells: String = cells.collect();
    workbook_with(
        format!(
            "<worksheet><sheetData>{cells}</sheetData><mergeCells>{merged}</mergeCells></worksheet>"
        )
        .as_bytes(),
    )
}

#[test]
fn merged_titles_headings_and_values_count_for_what_they_cover() {
    let rows = [
        "Lanes",
        "from,to,cost,,time,reliability",
        ",,fixed,variable,(h)",
        "Köln,Zürich,1200.5,2,3,0.99",
        ",São Paulo,9,9,,0.5",
        "Total,,1209.5",
    ];
    let merged = ["A1:F1", "A2:A3", "B2:B3", "C2:D2", "F2:F3", "A4:A5", "E4:E5", "A6:B6"];
    let instance = imported(sheet(&rows, &merged)).instance;
    let arc = Arc::new(NodeId::new(0), NodeId::new(2), 9.0, vec![3.0, 0.5]);
    assert_eq!(instance.data().arcs[1..], [Arc { flow_cost: 9.0, ..arc }]);
    let unsaved = sheet(&["from,to,cost,time,reliability", "Köln,Zürich,=,1,1"], &[]);
    assert!(refusal(unsaved).contains("a formula with no saved result"));
}

#[test]
fn a_workbook_past_the_limits_or_cut_off_is_refused() {
    let bomb = workbook_with(&vec![b' '; 80 << 20]);
    assert!(refusal(bomb).contains("unpacks to more than the limit of 64 MB"));
    let far = workbook_with(br#"<sheetData><c r="XFD1048576"><v>1</v></c></sheetData>"#);
    assert!(refusal(far).contains("16384 columns are more than the limit"));
    assert!(refusal(&fixture("parcels.xlsx")[..3000]).contains("damaged or cut off"));
}

#[test]
fn a_mutated_worksheet_causes_no_panic() {
    let mut original = zip::ZipArchive::new(Cursor::new(fixture("parcels.xlsx"))).unwrap();
    let sheet = std::io::read_to_string(original.by_name("xl/worksheets/sheet2.xml").unwrap());
    let sheets =
        super::super::testing::mutations(sheet.unwrap().as_bytes(), 1000).collect::<Vec<_>>();
    let read = sheets.iter().filter(|sheet| Instance::read(workbook_with(sheet)).is_ok()).count();
    assert!((1..sheets.len()).contains(&read));
}
