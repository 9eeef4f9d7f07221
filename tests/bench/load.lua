-- For wrk: `-- TOKEN PREFIX` registers new panels, and `-- TOKEN PREFIX COUNT` sends so many requests of many kinds.
local headers, prefix, last
local sent, answered = 0, 0
local reads = {
    "/v1/models/B154SW01-V1/mtbf", "/v1/panels?limit=10&newest_first=true", "/v1/figures/yield", "/v1/models/B154SW02-V3",
    "/v1/panels/NOSUCHPANEL", "/v1/steps?limit=x", "/v1/stations?format=csv", "/v1/panels/%s1/label?template=panel-strip",
    "/metrics", "/v1/panels/%s1",
}

function init(args)
    headers = {Authorization = "Bearer " .. args[1]}
    prefix, last = args[2], tonumber(args[3])
    if not last then response = nil end
end

function request()
    sent = sent + 1
    headers["Idempotency-Key"] = prefix .. sent
    if last and sent % 10 == 0 then
        return wrk.format("GET", reads[sent / 10 % #reads + 1]:format(prefix .. "0000000"), headers)
    end
    return wrk.format("POST", "/v1/panels", headers,
                      ('{"serial":"%s%08d","model":"B154SW02-V3","control_code":"3A01G"}'):format(prefix, sent - 1))
end

function response()
    answered = answered + 1
    if answered == last then os.exit(0) end
end
